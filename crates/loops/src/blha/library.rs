//! The calls into a provider's shared library.

#![allow(unsafe_code, reason = "a provider is foreign code")]

use std::error::Error;
use std::ffi::{CString, c_char, c_int};
use std::path::Path;

type Info = unsafe extern "C" fn(*mut c_char, *mut c_char, *mut c_char);
type Start = unsafe extern "C" fn(*const c_char, *mut c_int);
type SetParameter = unsafe extern "C" fn(*const c_char, *const f64, *const f64, *mut c_int);
type Evaluate = unsafe extern "C" fn(*const c_int, *const f64, *const f64, *mut f64, *mut f64);

/// The double pole, the single pole, the finite part, the Born term and the accuracy.
pub(super) type Answer = [f64; 5];

/// A provider that has been started. Its library is never unloaded.
pub(super) struct Started(Evaluate);

impl Started {
    /// Loads the library, hands it the `order` file, and sets its `parameters`.
    pub(super) fn new(
        path: &Path,
        order: &Path,
        parameters: &[(String, f64)],
    ) -> Result<Self, String> {
        // SAFETY: this runs the library's initialisers, which whoever named it trusts.
        let library = unsafe { libloading::Library::new(path) }.map_err(|error| {
            format!("it cannot be loaded: {}", error.source().unwrap_or(&error))
        })?;
        let library = std::mem::ManuallyDrop::new(library);
        let lacks = |name: &str| format!("it is no BLHA 2 provider: it lacks {name}");
        // SAFETY: the accord gives the symbols these types.
        let (start, set, evaluate, info) = unsafe {
            (
                *library.get::<Start>("OLP_Start").map_err(|_| lacks("OLP_Start"))?,
                *(library.get::<SetParameter>("OLP_SetParameter"))
                    .map_err(|_| lacks("OLP_SetParameter"))?,
                *(library.get::<Evaluate>("OLP_EvalSubProcess2"))
                    .map_err(|_| lacks("OLP_EvalSubProcess2"))?,
                library.get::<Info>("OLP_Info").ok(),
            )
        };
        let text = |bytes: &[u8]| CString::new(bytes).map_err(|error| error.to_string());
        let (order, mut status) = (text(order.as_os_str().as_encoded_bytes())?, 0);
        // SAFETY: both pointers are valid for the call.
        unsafe { start(order.as_ptr(), &raw mut status) };
        if status != 1 {
            return Err(format!("OLP_Start gave the status {status}"));
        }
        let mut texts = [[0_u8; 1024]; 3];
        if let Some(info) = info {
            let [name, version, message] = texts.each_mut().map(|text| text.as_mut_ptr().cast());
            // SAFETY: the accord lets it write at most 255 bytes to each.
            unsafe { info(name, version, message) };
        }
        // OpenLoops has complex couplings by default, and takes no line of the order to say otherwise.
        let real = texts[0].starts_with(b"OpenLoops").then(|| ("use_cms".to_owned(), 0.0));
        for (name, value) in real.iter().chain(parameters) {
            let terminated = text(name.as_bytes())?;
            // SAFETY: all four pointers are valid for the call.
            unsafe { set(terminated.as_ptr(), value, &0.0, &raw mut status) };
            if status == 0 {
                return Err(format!("it refuses {name} = {value}"));
            }
        }
        Ok(Self(evaluate))
    }

    /// `momenta` has E, px, py, pz and m for each particle of the process `label`.
    pub(super) fn evaluate(&self, label: c_int, momenta: &[f64], mu: f64) -> Answer {
        // Some providers clear more than the four numbers of a loop.
        let (mut result, mut accuracy) = ([f64::NAN; 256], 0.0);
        // SAFETY: the pointers are valid, and the caller gives the momenta that were ordered.
        unsafe { self.0(&label, momenta.as_ptr(), &mu, result.as_mut_ptr(), &raw mut accuracy) };
        [result[0], result[1], result[2], result[3], accuracy]
    }
}

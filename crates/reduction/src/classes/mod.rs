//! The built-in diagram classes.

pub(crate) mod defined;
mod elimination;
pub(crate) mod one_loop;
pub(crate) mod real_emission;

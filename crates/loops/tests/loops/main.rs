//! The native engine and the loader against outside values.

#[cfg(unix)]
mod blha;
mod channels;
mod digits;
mod points;
mod reference;

use triskelia_loops::{Loops, Native, OneLoop};
use triskelia_model::{Channel, Parameters, Reaction};

fn channel(name: &str) -> Channel {
    name.parse::<Reaction>().unwrap().channel().unwrap()
}

fn native(name: &str, digits: f64) -> Box<dyn Loops> {
    Native::with_digits(digits).prepare(&[channel(name)], &Parameters::default()).unwrap()
}

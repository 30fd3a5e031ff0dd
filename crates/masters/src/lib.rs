//! The series of an integrand at fixed jets, directly or through its masters, and tables of those.
//!
//! This is where the algebra meets the integrals.

mod direct;
mod result;
mod sum;
mod table;
mod task;

pub use result::{MasterSeries, SeriesResult};
pub use table::{MasterTable, TableSetting};
pub use task::{Origin, Task};

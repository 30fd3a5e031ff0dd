//! The Rust example that the manual links to, which uses the `triskelia` crate alone.

#[path = "../../../docs/examples/eikonal.rs"]
mod eikonal;

#[test]
fn the_example_runs() {
    // Five linear denominators in four variables go to the five sets of four.
    assert_eq!(eikonal::denominators_left().unwrap(), [4; 5]);
}

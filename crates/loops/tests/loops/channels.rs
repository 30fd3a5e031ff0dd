//! Every kind of channel has the Born term and the poles that the trees give.

use itertools::Itertools;
use triskelia_loops::{LoopError, Native, OneLoop, check_poles};
use triskelia_model::{Parameters, Reaction};

use crate::channel;

/// Checks at most about `most` channels of `reaction`, evenly spread over its list.
fn check(reaction: &Reaction, most: usize) {
    let parameters = Parameters::with(&[("vus", 0.2), ("vcb", 0.04)]).unwrap();
    let all = reaction.channels(0);
    let channels = all.iter().step_by(all.len().div_ceil(most)).cloned().collect_vec();
    let loops = Native::default().prepare(&channels, &parameters).unwrap();
    check_poles(&*loops, &channels, &parameters, 1e-8).unwrap();
}

#[test]
fn up_to_four_partons_have_the_poles_of_the_trees() {
    for name in [
        "e+ e- > j j",
        "e+ e- > j j j j",
        "e+ e- > j j j j / a",
        "p p > ve ve~ j",
        "p p > e+ e- j j",
        "p p > e- ve~ j j",
        "e- p > e- j j j",
        "e+ p > ve~ j j",
        "p p > j j",
        "a > j j j j",
        "h > b b~ j j",
        "h > j j j",
        "p p > h",
        "p p > h j",
    ] {
        check(&name.parse().unwrap(), 130);
    }
    check(&Reaction::photon_to_jets(4), 130);
}

#[test]
fn five_partons_have_the_poles_of_the_trees() {
    for name in ["e+ e- > j j j j j", "p p > e+ ve j j j", "p p > j j j", "h > b b~ j j j"] {
        check(&name.parse().unwrap(), 5);
    }
    check(&Reaction::photon_to_jets(5), 7);
}

#[test]
fn more_partons_are_refused() {
    for name in ["g g > g g g g", "e+ e- > u u~ g g g g", "g g > h g g"] {
        let error = Native::default().prepare(&[channel(name)], &Parameters::default()).err();
        let Some(error @ LoopError::Unsupported { .. }) = error else { panic!("{error:?}") };
        assert!(
            error.to_string().contains(name) && error.to_string().contains("up to five partons")
        );
    }
}

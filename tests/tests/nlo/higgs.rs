//! `higgs-3` against other calculations.

use triskelia_tests::triskelia;

use crate::{Files, assert_agree, bins, built_in, predict, settings};

/// The values are those of the version of EERAD3 in GuglielmoColoretti/EventShapes_HiggsTOgg_QCD_NLO,
/// with three slips mended and 11 A added for the Wilson coefficient.
#[test]
fn thrust_is_that_of_eerad3() {
    let wanted = ["thrust=0.1,0.15,0.2,0.25,0.3"];
    let run = predict(&built_in("higgs-3"), &wanted, &settings(1_000_000, 0));
    let known = [(485.6, 3.4), (269.8, 1.6), (160.0, 1.1), (87.0, 0.5)];
    bins(&run).into_iter().zip(known).for_each(|([_, nlo], known)| assert_agree(nlo, known, 0.012));
}

/// The logarithms follow from the hard, jet and soft functions of MCFM 10.3.
#[test]
#[ignore = "slow"]
fn small_thrust_has_the_known_logarithms() {
    let run = predict(&built_in("higgs-3"), &["thrust=1e-5,1e-4"], &settings(4_000_000, 0));
    let integral = |powers: &[f64]| -> f64 {
        let [low, high] = [1e-5, 1e-4].map(f64::ln);
        powers.iter().zip(1..).map(|(c, n)| c * (high.powi(n) - low.powi(n)) / f64::from(n)).sum()
    };
    let (a, b) =
        (integral(&[-23.0 / 3.0, -12.0]), integral(&[-341.759_92, -641.921_47, 207.0, 72.0]));
    // What they leave out is suppressed by a power of 1 − T.
    let [lo, nlo] = bins(&run)[0];
    assert_agree(lo, (a, 1e-4 * a), 1e-3);
    assert_agree(nlo, (b, 1e-4 * b), 0.01);
}

#[test]
fn a_run_of_the_first_version_is_not_mixed_in() {
    const OLD: &str = "fixtures/frozen/run-format-1-higgs.json";
    let (files, run) = (Files::new(), predict(&built_in("higgs-3"), &["thrust"], &settings(1, 1)));
    let new = files.write("new.json", &run.to_json());
    triskelia(&["merge", OLD, &new]).fails(2, &["cannot be merged", "identical quarks"]);
    assert!(triskelia(&["merge", OLD]).stderr.contains("identical quarks"));
}

//! Cuts, scales and observables on events.

use triskelia_analysis::Observable;

use super::*;

/// Two leptons, and partons that make jets of 40 and 80 GeV.
fn event() -> [Momentum; 5] {
    [
        at(30.0, 0.5, 0.0),
        at(20.0, -1.0, 2.0),
        at(40.0, 3.0, -3.0),
        at(80.0, 1.0, 3.0),
        at(5.0, 0.0, 1.0),
    ]
}

#[test]
fn properties_equal_their_definitions() {
    let (event, gap) = (event(), std::f64::consts::TAU - 6.0);
    let [e, x, y, z] = sum(event[..2].iter().copied());
    let size = massless([x, y, z])[0];
    for (expression, expected) in [
        ("pt(e+,e-)", x.hypot(y)),
        ("y(e-,e+)", (z / e).atanh()),
        ("eta(e+,e-)", (z / size).atanh()),
        ("eta(e-)", -1.0),
        ("energy(e+,e-)", e),
        ("cos_theta(e+,e-)", z / size),
        ("mass(e+,e-)", (1200.0 * (1.5_f64.cosh() - 2.0_f64.cos())).sqrt()),
        ("mass(e+,j1)", (4800.0 * (0.5_f64.cosh() - 3.0_f64.cos())).sqrt()),
        ("mt(e+,e-)", (e * e - z * z).sqrt()),
        ("dphi(j1,j2)", gap),
        ("dr(j2,j1)", gap.hypot(2.0)),
        ("njets", 2.0),
        ("ht - mz", 84.0),
    ] {
        assert_close(DRELL_YAN.value(expression, &event), expected, 1e-13);
    }
    let higgs = Setup { colourless: "h", ..DRELL_YAN };
    let event = [[162.5, 50.0, 0.0, 97.5], [50.0, -50.0, 0.0, 0.0]];
    for (expression, expected) in [("mass(h)", 120.0), ("ht", 180.0), ("y(h)", 2.0_f64.ln())] {
        assert_close(higgs.value(expression, &event), expected, 1e-14);
    }
}

#[test]
fn a_cut_needs_its_numbered_jets_and_holds_for_every_jet() {
    for (cut, passes) in [
        ("20 < pt(e+) <= 30", true),
        ("20 < pt(e+) < 30", false),
        ("njets == 2", true),
        ("njets != 2", false),
        ("pt(j2) >= 35", true),
        ("pt(j3) < 1000", false),
        ("-1.001 < eta(e-) < -0.999", true),
        ("0.499 < y(e+) < 0.501", true),
        ("abs(eta(e-)) < y(e+)", false),
        ("abs(y(j)) < 1000", true),
        ("abs(y(j)) < 3.5", true),
        ("abs(y(j)) < 2.5", false),
    ] {
        assert_eq!(DRELL_YAN.passes(cut, &event()), passes, "{cut}");
    }
    assert!(DRELL_YAN.passes("pt(j) > 1000", &event()[..2]));
}

#[test]
fn a_batch_fills_the_bins_of_all_observables() {
    let observables =
        &["pt(j3)=0,1000", "pt(j)=30,50,100", "pt(e+)=0,10,30", "pt(e+)=30,40", "njets"];
    let setup = Setup { observables, required: 1, scale: "ht/2", ..DRELL_YAN };
    let mut request = setup.request().unwrap();
    let second_jet =
        Observable::of_batches("second", Some(vec![0.0, 1.0, 50.0]), |events, values| {
            assert_eq!(
                (events.flavours, events.jet_counts),
                (&[-11, 11, 0, 0, 0][..], &[2, 1][..])
            );
            assert_eq!(events.momenta[..5], event());
            for (value, jets) in values.iter_mut().zip(events.jets.chunks(events.partons)) {
                *value = jets[1][1].hypot(jets[1][2]);
            }
            Ok(())
        });
    request.observables.push(second_jet.unwrap());
    let analysis = setup.bind(&request).unwrap();
    assert_eq!((analysis.first_bin(2), analysis.bins()), (3, 9));

    let (mut one_jet, mut measured) = (event(), Measured::default());
    one_jet[3] = at(10.0, 0.0, 0.0);
    let mut no_jet = one_jet;
    no_jet[2] = at(10.0, 2.0, 0.0);
    let momenta = [event(), event(), no_jet, one_jet].concat();
    for _ in 0..2 {
        analysis.measure(&momenta, 3, &[false, true, true, true], &mut measured).unwrap();
        assert_eq!([0, 1, 2, 3].map(|event| measured.passed(event)), [false, true, false, true]);
        assert!(measured.entries(0).is_empty() && measured.entries(2).is_empty());
        assert_eq!(
            measured.entries(1),
            [(2, 1.0), (1, 1.0), (4, 1.0), (5, 1.0), (6, 2.0), (8, 1.0)]
        );
        assert_eq!(measured.entries(3), [(1, 1.0), (4, 1.0), (5, 1.0), (6, 1.0), (7, 1.0)]);
        assert_close(measured.scales(1)[0], 87.5, 1e-14);
        assert_eq!(measured.scales(1)[1], 50.0);
    }
}

#[test]
fn rapidities_fall_in_their_bins() {
    let observables = &["y(j)=0,0.99,1.01,2.99,3.01", "eta(e-)=-2,-1.01,-0.99", "y(e+)=0,0.51,1e3"];
    let measured = Setup { observables, ..DRELL_YAN }.measure(&event()).unwrap();
    assert_eq!(measured.entries(0), [(1, 1.0), (3, 1.0), (5, 1.0), (6, 1.0)]);
}

#[test]
fn what_is_not_a_number_is_an_error() {
    for (setup, message) in [
        (
            Setup { cuts: &["sqrt(y(e-)) < 1"], ..DRELL_YAN },
            "`sqrt(y(e-)) < 1`: it is not a number",
        ),
        (Setup { observables: &["max(0,log(y(e-)))=0,1"], ..DRELL_YAN }, "`max(0,log(y(e-)))`: it"),
        (Setup { observables: &["1/mass(j1)"], ..DRELL_YAN }, "its mean is infinite"),
        (Setup { scale: "mass(e+)", ..DRELL_YAN }, "`mass(e+)`: a scale must be above zero"),
    ] {
        let error = setup.measure(&event()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let mut request = DRELL_YAN.request().unwrap();
    request.observables.push(Observable::of_batches("idle", None, |_, _| Ok(())).unwrap());
    let analysis = DRELL_YAN.bind(&request).unwrap();
    let error = analysis.measure(&event(), 3, &[true], &mut Measured::default()).unwrap_err();
    assert!(error.to_string().starts_with("`idle`: it is not a number"));
}

#[test]
fn what_a_process_lacks_is_refused() {
    for (setup, message) in [
        (Setup { cuts: &["pt(mu+) > 1"], ..DRELL_YAN }, "none of the objects e+, e-, j"),
        (Setup { cuts: &["thrust > 0.1"], ..DRELL_YAN }, "hadron beams"),
        (Setup { observables: &["durham-3-jets=0.1"], ..DRELL_YAN }, "hadron beams"),
        (Setup { jets: Some("jade(y=0.1)"), ..DRELL_YAN }, "not infrared safe"),
        (Setup { jets: Some("kt(r=1, pt=5, frame=breit)"), ..DRELL_YAN }, "scatters off"),
        (Setup { cuts: &["q2 > 1"], ..DRELL_YAN }, "scatters off"),
        (Setup { cuts: &["1 < mz"], ..DRELL_YAN }, "does not depend"),
        (Setup { scale: "pt(j1)", ..DRELL_YAN }, "may lack j1"),
        (Setup { scale: "pt(j)", ..DRELL_YAN }, "one number"),
        (Setup { scale: "ht^2", ..DRELL_YAN }, "square root"),
        (Setup { scale: "mh", ..DRELL_YAN }, "has no `mh`"),
        (Setup { scale: "-mz", ..DRELL_YAN }, "above zero"),
        (Setup { cuts: &["njets > 2"], ..DECAY }, "needs a jet algorithm"),
        (Setup { cuts: &["eec > 0.1"], ..DECAY }, "not one number"),
        (Setup { colourless: "mu+ mu-", cuts: &["thrust > 0.1"], ..DECAY }, "partons alone"),
    ] {
        let error = setup.analysis().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn cuts_give_windows() {
    let cuts =
        &["66 < mass(e-,e+) < mz + 25", "100 >= mass(e+,e-)", "abs(y(j1)) < 2", "pt(e+) > pt(e-)"];
    let analysis = Setup { cuts, ..DRELL_YAN }.analysis().unwrap();
    assert_eq!(analysis.mass_window(), [66.0, 100.0]);
    assert_eq!(analysis.window(&"y(j1)".parse().unwrap()), [-2.0, 2.0]);
    assert_eq!(analysis.window(&"pt(e+)".parse().unwrap()), [f64::NEG_INFINITY, f64::INFINITY]);
    assert_eq!(analysis.constant_scales(), Some([91.0, 50.0]));
    let beams = Beams::LeptonHadron { lepton: [1.0, 0.0, 0.0, -1.0], hadron: [9.0, 0.0, 0.0, 9.0] };
    let scattering =
        Setup { beams, colourless: "e-", cuts: &["sqrt(q2) > 3"], scale: "sqrt(q2)", ..DECAY };
    let analysis = scattering.analysis().unwrap();
    assert_eq!((analysis.q2_window(), analysis.constant_scales()), ([9.0, f64::INFINITY], None));
}

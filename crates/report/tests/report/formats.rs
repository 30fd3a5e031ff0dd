//! Text, CSV, YODA and SVG.

use triskelia_report::{Binning, Format, Prediction, Reference, Spectrum};

use crate::{made_up, rate, tally};

/// Thrust in all but the last bin of the made-up data, whose second bin is a gap.
fn against_data(size: f64) -> Prediction {
    let (mut tally, data) = (tally(0, 100), made_up("d02-x01-y01"));
    let rates = [0.01, 0.02, 0.04, 0.08, 0.2].map(|x| rate([0.5 * size * x; 3], [size * x; 3]));
    let edges = data.edges()[..6].to_vec();
    let mut spectrum = Spectrum::new("1 - thrust", Binning::Bins, edges, rates.into());
    (spectrum.reference, spectrum.rates[2].doubt) = (Some(data), Some("it is odd".into()));
    tally.spectra.push(spectrum);
    Prediction::new(tally).unwrap()
}

#[test]
fn tables_have_the_total_and_mark_doubtful_bins() {
    let text = against_data(1.0).write(Format::Text);
    let words: Vec<_> =
        text.lines().map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in [
        "# energy 13000; pdf Toy",
        "pb 10.00(10) 15.00(30) 12 to 16",
        "30 to 50 8.000(80) 9.00(18) 6 to 9",
        "0.8 to 0.85 0.02000(20) 0.04000(80) 0.04 to 0.04 0.0425(15) doubtful",
        "# 1 - thrust is doubtful at 0.8 to 0.85: it is odd",
        "# 1 - thrust is left empty at 0.95 to 1, where a fixed order is infinite",
    ] {
        assert!(words.contains(&line.to_owned()), "{text} lacks {line}");
    }
    let csv = against_data(1.0).write(Format::Csv);
    let rows: Vec<_> = csv.lines().collect();
    assert_eq!(
        rows[0],
        "observable,low,high,lo,lo_error,lo_min,lo_max,nlo,nlo_error,nlo_min,nlo_max,doubtful"
    );
    assert_eq!(rows[1], "total,,,10.0,0.1,8.0,12.0,15.0,0.3,12.0,16.0,0");
    let marked: Vec<_> = rows.iter().filter(|row| row.ends_with(",1")).collect();
    assert!(marked.len() == 1 && marked[0].starts_with("1 - thrust,0.8,0.85,"));
}

#[test]
fn yoda_has_the_path_and_all_the_bins_of_the_data() {
    let yoda = against_data(1.0).write(Format::Yoda);
    let read = |path: &str| Reference::from_text(&yoda, path).unwrap();
    let (ours, data) = (read("/MADE_UP/d02-x01-y01"), made_up("d02-x01-y01"));
    let ends = |it: &Reference| it.bins().iter().map(|bin| [bin.low, bin.high]).collect::<Vec<_>>();
    let values = |it: Reference| it.bins().iter().map(|bin| bin.value).collect::<Vec<_>>();
    assert_eq!(ends(&ours), ends(&data));
    assert_eq!(values(ours), [Some(0.2), Some(0.8), Some(1.6), Some(4.0), None]);
    assert!(yoda.contains("Doubtful: [1]\n"));
    assert_eq!(values(read("/p_p_ep_e-_j/pt_j1[SCALE_MAX]")), [Some(0.45), Some(0.16)]);
    assert_eq!(values(read("/p_p_ep_e-_j/pt_j1[LO]")), [Some(0.4), Some(0.04)]);
}

#[test]
fn data_of_another_size_are_pointed_out() {
    let says = |size| against_data(size).notes().iter().any(|it| it.contains("1100 times"));
    assert!(says(1e-3) && against_data(1.0).notes().len() == 2);
}

/// The labels of the vertical axis of the ratio in a picture's first plot.
fn ratio_labels(svg: &str) -> Vec<f64> {
    let labels = svg.lines().take_while(|line| *line != "</g>").filter(|it| it.contains("\"end\""));
    let number =
        |text: &str, before, after| text.split_once(before)?.1.split_once(after)?.0.parse().ok();
    let below = labels.filter(|line| number(line, "y=\"", '"') > Some(426.0));
    below.filter_map(|line| number(line, ">", '<')).collect()
}

#[test]
fn a_plot_has_units_data_and_doubts_and_its_ratio_is_not_stretched() {
    let svg = against_data(1.0).write(Format::Svg);
    for part in ["dσ/d pt(j1) [pb/GeV]", "ratio to LO", "ratio to data", "MADE_UP", ">doubtful<"] {
        assert!(svg.contains(part), "{part}");
    }
    assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.contains("p p &gt; e+ e- j"));

    let mut tally = tally(0, 100);
    let rates = [1.4, 1.5, 1.6, 30.0].map(|ratio| rate([1.0; 3], [ratio; 3]));
    tally.spectra = vec![Spectrum::new("x", Binning::Bins, vec![0., 1., 2., 3., 4.], rates.into())];
    let labels = ratio_labels(&Prediction::new(tally).unwrap().write(Format::Svg));
    assert!(
        labels.len() > 2 && labels.iter().all(|label| (0.9..1.8).contains(label)),
        "{labels:?}"
    );
}

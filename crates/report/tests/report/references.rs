//! Reading data.

use std::io::Write;

use serde_json::json;
use triskelia_report::Reference;

use crate::{assert_close, fixture, made_up};

fn text(name: &str) -> String {
    std::fs::read_to_string(fixture("data").join(name)).unwrap()
}

#[track_caller]
fn assert_made_up(reference: &Reference) {
    assert_eq!(reference.edges(), [0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1.0]);
    let measured = reference.bins().iter().filter(|bin| bin.value.is_some());
    let rows: Vec<_> = measured.map(|it| (it.low, it.value, it.errors)).collect();
    let expected = [
        [0.7, 0.2, 0.05, 0.05],
        [0.8, 0.85, 0.03, 0.03],
        [0.85, 1.7, 0.1, 0.13],
        [0.9, 4.6, 0.2, 0.2],
        [0.95, 12.0, 0.5, 0.5],
    ];
    assert_close(&json!(rows), expected.as_flattened());
}

#[test]
fn every_form_gives_the_same_bins() {
    for which in ["d01-x01-y01", "/MADE_UP/d02-x01-y01", "/REF/MADE_UP/d03-x01-y01"] {
        assert_made_up(&made_up(which));
    }
    let first = made_up("d01-x01-y01");
    assert_eq!((first.name(), first.path()), ("MADE_UP", Some("/MADE_UP/d01-x01-y01")));
    assert_eq!((first.bins().len(), made_up("d02-x01-y01").bins().len()), (6, 5));
    let csv = text("made-up.csv");
    for text in [csv.clone(), csv.replace(',', ";"), csv.replace('\n', ",,\r\n")] {
        assert_made_up(&Reference::from_text(&text, "1").unwrap());
    }
}

#[test]
fn a_value_of_csv_is_chosen_by_number_or_heading() {
    let read = |which| Reference::from_text(&text("made-up.csv"), which).unwrap();
    assert_eq!(read("2").bins()[1].value, Some(4.2));
    let last = read("at 161");
    assert_eq!((last.name(), last.bins()[0].value), ("Made up", None));
    assert_eq!(last.bins()[1].errors, [0.3, 0.4]);
}

#[test]
fn a_file_may_be_gzipped_and_have_a_colon_in_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a:b.yoda.gz");
    let file = std::fs::File::create(&path).unwrap();
    let mut packed = flate2::write::GzEncoder::new(file, flate2::Compression::fast());
    packed.write_all(text("made-up.yoda").as_bytes()).unwrap();
    packed.finish().unwrap();
    let source = format!("{}:d01-x01-y01", path.display());
    assert_made_up(&Reference::open(&source).unwrap());
    let bytes = std::fs::read(&path).unwrap();
    std::fs::write(&path, &bytes[..bytes.len() - 20]).unwrap();
    assert!(Reference::open(&source).unwrap_err().to_string().contains("cannot read"));
    assert_eq!(Reference::split("1 - thrust = @x@y:z"), Some(("1 - thrust", "x@y:z")));
    assert_eq!(Reference::split("thrust=0.1,0.2"), None);
}

#[test]
fn an_error_without_a_name_is_the_total() {
    let text = text("made-up.yoda").replace("\"sys: model, detector\"", "\"\"");
    let reference = Reference::from_text(&text, "d01-x01-y01").unwrap();
    assert_eq!([0, 2].map(|bin| reference.bins()[bin].errors), [[0.04; 2], [0.03; 2]]);
}

#[test]
fn a_spreadsheets_error_is_no_comment() {
    let text = text("made-up.csv").replace("0.725", "#VALUE!").replace("LOW", "Low");
    assert_made_up(&Reference::from_text(&text, "1").unwrap());
}

#[test]
fn edges_that_differ_by_rounding_are_one() {
    let text = "BEGIN YODA_SCATTER2D /A/b\n1.666667e-01 1.666667e-01 1.666667e-01 1 0 0\n\
                5.000000e-01 1.666667e-01 1.666667e-01 1 0 0\nEND YODA_SCATTER2D\n";
    assert_eq!(Reference::from_text(text, "").unwrap().edges(), [0.0, 0.3333334, 0.6666667]);
}

#[test]
fn what_cannot_be_understood_is_refused_with_its_place() {
    let (yoda, csv) = (text("made-up.yoda"), text("made-up.csv"));
    for (text, from, to, which, phrase) in [
        (&yoda, "", "", "", "one of its histograms: /REF/MADE_UP/d01-x01-y01, "),
        (&yoda, "", "", "y01", "no histogram `y01`; it has d01-x01-y01, "),
        (&yoda, "# END YODA_SCATTER2D", "", "d03-x01-y01", "cut short"),
        (&yoda, "END YODA_ESTIMATE1D_V3", "", "d01-x01-y01", "cut short"),
        (&yoda, "7.000000e-01, ", "", "d01-x01-y01", "6 edges need 7 rows, not 8"),
        (&yoda, "ESTIMATE1D_V3 /", "ESTIMATE2D_V3 /", "d01-x01-y01", "is a ESTIMATE2D_V3"),
        (&yoda, "0.98 0.03", "0.98 0.04", "d03-x01-y01", "lines 44 and 43 overlap"),
        (&yoda, "0.98 0.03 0.02", "0.98 0 0", "d03-x01-y01", "line 43: the bin from 0.98 to 0.98"),
        (&yoda, "12 0.5 0.5", "12 0.5", "d03-x01-y01", "line 43: a point has 6 numbers"),
        (&yoda, "12 0.5 0.5", "12 0,5 0.5", "d03-x01-y01", "line 43: `0,5` is not a number"),
        (&csv, "", "", "", "1 ((1/SIG) DSIG/DT), 2 (at 133), 3 (at 161)"),
        (&csv, "0.95,1.0,", "0.95,inf,", "1", "line 10: a bin needs finite edges"),
        (&csv, "12.0,0.5,-0.5,0,0", "12.0,0.", "1", "line 10 has fewer cells"),
        (&csv, "12.0,", "12,0,", "1", "line 10 has 9 cells"),
        (&csv, "stat -", "other", "1", "line 5: `stat +` must be one of a pair"),
        (&csv, "at 133,", "Y,Y LOW,Y HIGH,", "1", "line 13: only a table of one variable"),
        (&"x,y\n1,2\n".to_owned(), "", "", "", "neither YODA nor HEPData's CSV"),
    ] {
        let error = Reference::from_text(&text.replacen(from, to, 1), which).unwrap_err();
        assert!(error.to_string().contains(phrase), "{error} lacks {phrase}");
    }
}

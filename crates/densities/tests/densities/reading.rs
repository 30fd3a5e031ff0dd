//! Finding sets, and what is refused in their files.

use super::*;

#[track_caller]
fn assert_refused(result: Result<Set, DensityError>, message: &str) {
    let error = result.unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}

#[test]
fn a_missing_set_or_member_is_refused_with_where_we_looked() {
    let looked = format!("looked for CT/CT.info, nowhere/CT/CT.info, {SETS}/CT/CT.info");
    assert_refused(open("CT/1", false), &looked);
    assert_refused(open("ToyNotAFit/5", false), "ToyNotAFit.info has 0 to 4");
    assert_refused(open("ToyNotAFit/1", true), "about its member 0");
    assert_eq!(open(&format!("{SETS}/ToyNotAFit/"), false).unwrap().name(), "ToyNotAFit/0");

    let place = tempfile::tempdir().unwrap();
    let folder = place.path().join("part");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("part.info"), INFO).unwrap();
    std::fs::write(folder.join("part_0000.dat"), CENTRAL).unwrap();
    assert!(open(folder.to_str().unwrap(), false).is_ok());
    assert_refused(open(folder.to_str().unwrap(), true), "part_0001.dat");
}

#[test]
fn files_as_they_are_saved_give_the_same_values() {
    let values = |set: Set| (set.at(&set.fraction(0.1), &set.scale(20.0)), set.alpha_s(20.0));
    let expected = values(with_header("").unwrap());
    let windows = |text: &str| format!("\u{feff}# A copy\r\n{}\r\n", text.replace('\n', "  \r\n"));
    let (info, member) =
        (windows(&INFO.replace(", 0.", ",\n  0.")), windows(&CENTRAL.replace(" 0 ", "\t0 ")));
    assert_eq!(values(Set::from_texts("toy", &info, &[&member]).unwrap()), expected);
    let bare = &CENTRAL[CENTRAL.find("---").unwrap()..];
    assert_eq!(values(Set::from_texts("toy", INFO, &[bare]).unwrap()), expected);
}

#[test]
fn a_damaged_member_is_refused_at_its_place() {
    let lines: Vec<&str> = CENTRAL.lines().collect();
    let second = 1 + lines.iter().skip(3).position(|line| *line == "---").unwrap() + 3;
    for (line, replacement, message) in [
        (3, "0.1 0.2 1", "line 4, column 1: expected four or more"),
        (4, "1.4143 3 2 4.5", "line 5, column 1: the knots must ascend"),
        (5, "-5 -4 -3 -2 -1 21 1 2 3 4 0", "line 6, column 27: expected the PDG code"),
        (9, "1 2 3", "line 10, column 1: expected 11 densities"),
        (9, "1 nan", "line 10, column 3: expected a number"),
        (9, "", "the subgrid ends too early"),
        (second, "0.1 0.2 0.3 1", "the same knots of x"),
        (second + 1, "5 6 7", "must start at the Q"),
        (lines.len() - 1, "", "the file ends before the `---`"),
        (lines.len() - 1, "0 0", "expected `---`"),
    ] {
        let mut damaged = lines.clone();
        damaged[line] = replacement;
        assert_refused(Set::from_texts("toy", INFO, &[&damaged.join("\n")]), message);
    }
    let shifted = CENTRAL.replace("1.4143 2 3", "1.4143 2.1 3");
    assert_refused(Set::from_texts("toy", INFO, &[CENTRAL, &shifted]), "toy_0001.dat: its knots");
}

#[test]
fn keys_that_cannot_be_honoured_are_refused() {
    for (header, message) in [
        ("Interpolator: linear\n", "toy_0000.dat: line 1, column 1: Interpolator: only logcubic"),
        ("A: b\0\nForcePositive: 2\n", "column 5: a NUL byte"),
        ("ForcePositive: 3\n", "from 0 to 2"),
        ("AlphaS_Vals: [0.1, x]\n", "line 1, column 20: AlphaS_Vals: expected a number"),
        ("AlphaS_Vals: [0.1]\n", "each scale needs one value"),
        ("AlphaS_Type: analytic\n", "it lacks AlphaS_Lambda5"),
        ("AlphaS_Type: ode\nThresholdBottom: 9\n", "away from its mass"),
        ("Flavors: [1, 2\n", "toy_0000.dat: line"),
        ("A: &a [1]\nB: *a\n", "expected `Key: value`"),
    ] {
        assert_refused(with_header(header), message);
    }
    for (key, message) in [
        ("ErrorType: unknown", "needs hessian"),
        ("ErrorConfLevel: 0.9", "a percentage"),
        ("NumMembers: 4", "give no uncertainty"),
    ] {
        assert_refused(Set::from_texts("toy", &format!("{INFO}{key}"), &[CENTRAL; 5]), message);
    }
    assert!(with_header("AlphaS_Type: ode\n").unwrap().warnings()[0].contains("runs at 1 loops"));
    assert!(with_header("NumFlavors: 4\n").unwrap().warnings()[0].contains("NumFlavors: 4"));
}

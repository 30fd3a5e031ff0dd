//! Reading cards.

use triskelia_analysis::Card;

const FLAGS: [&str; 10] =
    ["energy", "pdf", "pdf-errors", "jets", "require", "mu-r", "set", "events", "seed", "format"];

#[test]
fn the_frozen_card_gives_its_flags() {
    let text = include_str!("../../../../fixtures/frozen/card-format-1.ron");
    let mut card = Card::from_text(text, &FLAGS).unwrap();
    assert_eq!(card.remove("pdf"), ["ToyNotAFit"]);
    let expected = [
        "--energy=6500,6500",
        "--pdf-errors",
        "--jets=anti-kt(r=0.4, pt=30)",
        "--require=66 < mass(e+,e-) < 116",
        "--require=njets == 1",
        "--mu-r=ht/2",
        "--set=mz=91.1876",
        "--events=2000000",
        "--seed=18446744073709551615",
        "--format=json",
    ];
    assert_eq!(card.arguments(), expected);
    let switched_off = Card::from_text("Card(pdf_errors: false, require: [])", &FLAGS).unwrap();
    assert!(switched_off.arguments().is_empty());
}

#[test]
fn faults_show_the_place() {
    for (text, place, cause) in [
        (
            "(\n  energy: 1,\n  mur: 2)",
            "line 3, column 3",
            "`mur` is none of energy, pdf, pdf_errors",
        ),
        ("(format: 2)", "line 1", "has format 2"),
        ("(seed: 1,\nseed: 2)", "line 2", "`seed` is given twice"),
        ("(\npdf: CT10)", "line 2", "double quotes"),
        ("(energy: [1, \"2\"])", "line 1", "not both"),
        ("(energy: [[1]])", "line 1", "a string or a number"),
        ("(energy: 1) seed", "line 1, column 1", ""),
        ("", "line 1, column 1", ""),
    ] {
        let error = Card::from_text(text, &FLAGS).unwrap_err().to_string();
        assert!(error.contains(place) && error.contains(cause), "{text}: {error}");
    }
    let long = " ".repeat(Card::MAX_BYTES + 1);
    assert!(Card::from_text(&long, &FLAGS).unwrap_err().to_string().contains("at most"));
}

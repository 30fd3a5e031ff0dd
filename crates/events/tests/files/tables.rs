//! Columns in other orders, and numbers with titles.

use super::*;

const PARTONS: [[i32; 4]; 3] = [[5, 3, 4, 0], [4, 0, -4, 0], [3, -3, 0, 0]];

/// The partons under `head`, each in the layout of `row`, where N, E, X, Y and Z stand for numbers.
fn table(head: &str, row: &str) -> String {
    let filled = |(momentum, number): (&[i32; 4], i32)| {
        let values = ["<N>", "<E>", "<X>", "<Y>", "<Z>"]
            .into_iter()
            .zip([number].into_iter().chain(*momentum));
        values.fold(format!("{row}\n"), |row, (key, value)| row.replace(key, &value.to_string()))
    };
    format!("{head}\n") + &PARTONS.iter().zip(1..).map(filled).collect::<String>()
}

#[test]
fn titles_in_comments_and_in_rows_give_the_order() {
    let expected = events(&table("", "<E> <X> <Y> <Z>"));
    let layouts = [
        ("# px py pz E", "<X> <Y> <Z> <E>"),
        ("# my run\n#px,py,pz,E\n# in GeV", "<X>,<Y>,<Z>,<E>"),
        ("! columns: px py pz E m", "<X> <Y> <Z> <E> 0"),
        ("# px py pz E", "<N> <X> <Y> <Z> <E>"),
        ("# E px py pz", "<N> <E> <X> <Y> <Z>"),
        ("# pid E px py pz m", "<E> <X> <Y> <Z>"),
        ("# cuts on pt, eta, phi and m are applied", "<E> <X> <Y> <Z>"),
        ("", " p[ <N> ] = <E> <X> <Y> <Z>  m=0"),
        ("", "p(<N>) = (<E>,<X>,<Y>,<Z>) (p^2 = 0.0)"),
        ("", "<E> <X> <Y> <Z> mass=0"),
        ("", "<N>: px=<X>, py=<Y>, pz=<Z>, E=<E>, m=0"),
        ("", "E = <E> px = <X> py = <Y> pz = <Z>"),
    ];
    for (head, row) in layouts {
        assert_eq!(events(&table(head, row)), expected, "{head} {row}");
    }
    let stream = table("# px py pz E", "<X> <Y> <Z> <E>") + &table("", "<X> <Y> <Z> <E>");
    assert_eq!(events(&stream), [expected.clone(), expected].concat());
    assert!(read(&table("", "<N> <E> <X> <Y> <Z> m=3")).unwrap().1.contains("disagrees"));
}

#[test]
fn other_columns_are_refused_by_name() {
    assert_refused(&table("", "<X> <Y> <Z> <E>"), "px py pz E, with the energy last");
    assert_refused(&table("", "<N> <X> <Y> <Z> <E>"), "px py pz E, with the energy last");
    for head in ["pt eta phi m", "# pT y phi E"] {
        assert_refused(&table(head, "<E> <X> <Y> <Z>"), "pt, rapidity and phi are not read");
    }
    assert_refused(&table("", "<N> <E> <X> <Y> <Z> w=2"), "`w` is not a number");
}

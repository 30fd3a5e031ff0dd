//! Results are written in every format, and read back.

use num_traits::{Signed, ToPrimitive};
use triskelia_field::Rational;
use triskelia_integrand::Field;
use triskelia_kinematics::ExactPoint;
use triskelia_syntax::{expression, point, result};
use triskelia_tests::{triskelia, workspace};

use crate::Scratch;
use crate::emission::Emission;

const READABLE: [&str; 4] = ["text", "json", "mathematica", "form"];
const INPUT: &str =
    r"A = (\[Mu]^2 s[j,2]/7 + g_s c[3]/(1 - eps)/300000)/(s[j,1] s[i,3]^2 (s[k,2] - mz^2));";

fn prepared() -> (Scratch, Emission<Rational>) {
    let scratch = Scratch::new();
    scratch.write("input", INPUT);
    let text = scratch.save("(*point*)", "point --legs 3 --field rational");
    let ExactPoint::Rational(point) = point::read(&text, 0.0).unwrap().point else { panic!() };
    (scratch, Emission::at(point))
}

#[test]
fn every_format_reads_back_with_its_header_and_its_value() {
    let (scratch, emission) = prepared();
    let expected = emission.value(&expression::parse(&INPUT.replace("mz", "(3/2)")).unwrap());
    for format in READABLE {
        let line = format!("reduce input --point (*point*) --set mz=3/2 --format {format}");
        let text = scratch.run(&line).succeeds();
        for text in [format!("\u{feff}{}", text.replace('\n', "\r\n")), text] {
            let [saved] = result::read(&text).unwrap().try_into().unwrap();
            assert_eq!(emission.value(&saved.expression), expected, "{format}");
            let header = saved.header;
            assert_eq!(header.name.as_deref(), Some("A"));
            assert_eq!(header.point.as_deref(), Some("(*point*)"));
            assert_eq!(header.field, Some(Field::Rationals));
            assert_eq!(header.values, [("mz".to_owned(), "3/2".parse().unwrap())]);
            assert!(header.basis.is_some() && header.digits.is_none());
        }

        let rounded = scratch.run(&format!("{line} --digits 30")).succeeds();
        let [saved] = result::read(&rounded).unwrap().try_into().unwrap();
        let error = ((emission.value(&saved.expression) - &expected) / &expected).abs();
        assert!((1e-60..1e-20).contains(&error.to_f64().unwrap()), "{format}: {error}");
        assert_eq!(saved.header.digits.map(u16::from), Some(30));
    }
}

#[test]
fn several_results_and_identities_read_back() {
    let (scratch, emission) = prepared();
    scratch.write("list", "{1/s[j,1], 0, s[j,2]/s[i,3]}");
    let inputs = expression::parse_all("{1/s[j,1], 0, s[j,2]/s[i,3]}").unwrap();
    let expected: Vec<_> = inputs.iter().map(|input| emission.value(&input.expression)).collect();
    for format in READABLE {
        let values = |command: &str| -> Vec<_> {
            let text =
                scratch.run(&format!("{command} --point (*point*) --format {format}")).succeeds();
            result::read(&text).unwrap().iter().map(|it| emission.value(&it.expression)).collect()
        };
        assert_eq!(values("reduce list"), expected, "{format}");
        let numerator = emission.value(&expression::parse("s[j,2]^2").unwrap());
        assert_eq!(values("identity --numerator s[j,2]^2 s[j,1] s[i,3]"), [numerator], "{format}");
    }
}

#[test]
fn a_list_written_as_it_comes_has_the_bytes_of_one_written_whole() {
    let point = ExactPoint::Modular(point::paper());
    let reduce = |text| triskelia::reducer().reduce(&expression::parse(text).unwrap(), &point);
    let [first, second, third] = ["x/s[j,1]", "s[j,2]/s[i,3]", "G*c[1]/s[k,2]"]
        .map(|text| reduce(text).unwrap().decomposition);
    let entry = |result, name| result::Entry::from(result).named(Some(name));
    let batch = [entry(&first, "G"), entry(&second, "G2").of_event(Some(7), Some(-0.25), Some(3))];
    for format in result::Format::NAMES {
        let style = result::Style::new(format.parse().unwrap());
        for copies in 0..4 {
            let (mut whole, mut list) = (Vec::new(), result::ListWriter::new(Vec::new(), style));
            result::write(&mut whole, &batch.repeat(copies), style.with_list(true)).unwrap();
            (0..copies).for_each(|_| list.push(&batch).unwrap());
            assert_eq!(list.finish().unwrap(), whole, "{format}");
        }
    }
    for format in READABLE {
        let mut list =
            result::ListWriter::new(Vec::new(), result::Style::new(format.parse().unwrap()));
        (0..3).for_each(|_| list.push(&batch).unwrap());
        list.push(&[entry(&third, "H")]).unwrap();
        let text = String::from_utf8(list.finish().unwrap()).unwrap();
        let only = |name| result::read_with(&text, &expression::Reading::new().only(Some(name)));
        let headers: Vec<_> = only("G2").unwrap().into_iter().map(|saved| saved.header).collect();
        let events = headers.iter().map(|it| (it.event, it.weight(), it.group));
        assert_eq!(events.collect::<Vec<_>>(), [(Some(7), Some(-0.25), Some(3)); 3], "{format}");
        // The symbol `G` comes after an expression of that name.
        let last = only("H").unwrap().remove(0).expression;
        assert!(last.symbols().contains(&"G".to_owned()), "{format}: {last}");
    }
}

#[test]
fn the_layouts_are_pinned() {
    let (scratch, _) = prepared();
    let line = "reduce input --point (*point*) --set mz=3/2 --digits 4 --format";
    let formats = result::Format::NAMES.iter();
    let texts: Vec<_> =
        formats.map(|name| scratch.run(&format!("{line} {name}")).succeeds()).collect();
    insta::assert_snapshot!(texts.join("\n"));
}

#[test]
fn files_of_format_one_stay_readable_and_later_ones_are_refused() {
    for extension in ["txt", "json", "m", "h"] {
        let file = format!("fixtures/frozen/result.{extension}");
        triskelia(&["check", "fixtures/frozen/integrand.txt", &file]).succeeds();
        let text = std::fs::read_to_string(workspace().join(file)).unwrap();
        let later = text.replace("format 1", "format 2").replace("\"format\": 1", "\"format\": 2");
        assert!(result::read(&later).unwrap_err().message().contains("format 2"));
    }
}

#[test]
fn a_damaged_result_is_refused_at_its_place() {
    for (text, line, cause) in [
        ("{\"terms\": [\n{\"numerator\": \"1)+(2\", \"denominators\": []}]}", 2, "found `)`"),
        ("{\"terms\": [\n{\"numerator\": \"1\"}]}", 2, "denominators"),
        ("{\"terms\": [\n\n{\"numerator\": 1, \"denominators\": []}]}", 3, "in a string"),
        ("{\"terms\": [\n{\"numerator\": \"1\", \"denom", 2, "EOF"),
        ("{\"field\": \"15\", \"terms\": []}", 1, "prime"),
        ("{\"rows\": []}", 1, "`terms`"),
        ("# triskelia result, format 1\n# q1: 1 2 3/0 4\n1", 2, "3/0"),
        ("1;\n# triskelia result, format 1\n", 2, "no result follows"),
        ("% triskelia result, format 1\n", 1, "LaTeX"),
    ] {
        let error = result::read(text).expect_err(text);
        assert!(error.message().contains(cause) && error.line() == line, "{text}: {error}");
    }
}

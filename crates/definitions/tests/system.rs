//! Reading polynomial systems.

use triskelia_definitions::system::read_system;

/// The polynomials of a system as text, separated by spaces.
fn expanded(text: &str) -> String {
    let system = read_system(text, 0).unwrap();
    let texts = system.polynomials.iter().map(|each| system.ring.text(each, &system.variables));
    texts.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_refused(text: &str, place: (usize, usize), phrase: &str) {
    let error = read_system(text, 0).unwrap_err();
    assert!(error.message().contains(phrase), "{error}");
    assert_eq!((error.line(), error.column()), place, "{error}");
}

#[test]
fn arithmetic_means_what_it_says() {
    // Modulo 101, 1/2 = −50, 1/3 = 34, 1/4 = −25 and 100 = −1.
    for (written, meant) in [
        ("x/2", "-50*x"),
        ("1/2*x", "-50*x"),
        ("x/2/2", "-25*x"),
        ("x/2^2", "-25*x"),
        ("(x+3*y)/(1+2)", "34*x+y"),
        ("x*y+y*x+x*x-3*x^2", "-2*x^2+2*x*y"),
        ("x*2*y*3*x", "6*x^2*y"),
        ("-x^2", "-x^2"),
        ("(-x)^2", "x^2"),
        ("-2^2", "-4"),
        ("x-(y-1)*-2", "x+2*y-2"),
        ("x+-y", "x-y"),
        ("x − y", "x-y"),
        ("(x-y)**3", "x^3-3*x^2*y+3*x*y^2-y^3"),
        ("(x+y)^0+x^(2)", "x^2+1"),
        ("x-x", "0"),
        ("1000000000000000000000000000000*x", "-x"),
        ("2^4000000000", "1"),
    ] {
        assert_eq!(expanded(&format!("x,y\n101\n{written}")), meant, "{written}");
    }
}

#[test]
fn numbers_are_read_at_the_smallest_and_largest_primes() {
    assert_eq!(expanded("x\n3\n98*x+79"), "-x+1");
    assert_eq!(expanded("x\n9223372036854775783\n9223372036854775782*x"), "-x");
}

#[test]
fn layout_does_not_matter() {
    for text in [
        "x,y\n7\nx+y,x*y",
        "\u{feff}x, y\r\n7\r\nx + y,\r\nx*y,\r\n\r\n",
        "x,y,\r7\rx\r+y\r,x*y",
        "# a title\n\n x\t,y # names\n7 # prime\nx+y, # first\nx*y\n# end",
    ] {
        assert_eq!(expanded(text), "x+y x*y", "{text:?}");
    }
}

#[test]
fn variables_may_have_any_name() {
    let text = "s,i,dot,x1,x10,λ,a[1,2],y'\n7\ny'+a[1,2]+λ+x10+x1+dot*(i+s)";
    assert_eq!(expanded(text), "s*dot+i*dot+x1+x10+λ+a[1,2]+y'");
}

#[test]
fn elimination_splits_off_a_block() {
    let text = "x,y,z\n7\ny^2+x";
    let system = read_system(text, 1).unwrap();
    assert_eq!(system.ring.text(&system.polynomials[0], &system.variables), "x+y^2");
    assert!(read_system(text, 3).unwrap_err().message().contains("cannot eliminate 3 of 3"));
}

#[test]
fn a_bad_header_is_refused() {
    assert_refused("", (1, 1), "name of a variable");
    assert_refused("x y\n7\nx", (1, 3), "a comma");
    assert_refused("x,y,x\n7\nx", (1, 5), "`x` is named twice");
    assert_refused("x,y\n0\nx", (2, 1), "characteristic 0");
    assert_refused("x,y\n91\nx", (2, 1), "not prime");
    assert_refused("x,y\n2\nx", (2, 1), "odd prime");
    assert_refused("x,y\n7*x+y,\ny", (2, 1), "the characteristic");
    assert_refused("x,y\n99999999999999999999\nx", (2, 1), "below 2^63");
    let names: String = (10..43).map(|index| format!("x{index},")).collect();
    assert_refused(&format!("{names}\n7\nx10"), (1, 129), "too many variables");
}

#[test]
fn a_bad_polynomial_is_refused() {
    for (written, column, phrase) in [
        ("x+z", 3, "`z` is not one of the variables (x, y)"),
        ("2x", 2, "an operator"),
        ("x,,y", 3, "found `,`"),
        ("x+", 3, "the end of the text"),
        ("1/x", 3, "only by a number"),
        ("x/14", 3, "zero modulo 7"),
        ("1.5*x", 1, "fraction"),
        ("x^-1", 3, "exponent"),
        ("x^(1/2)", 5, "whole number"),
        ("x^2^3", 2, "needs parentheses"),
        ("x*(x+y,y", 3, "not closed"),
        ("x^32768", 2, "exponent overflow"),
        ("x^20000*y^20000", 8, "exponent overflow"),
        ("x^99999999999", 3, "below 2^32"),
    ] {
        assert_refused(&format!("x,y\n7\n{written}"), (3, column), phrase);
    }
    assert_refused("x,y\n7\nx+1\ny+1", (4, 1), "comma between polynomials");
}

#[test]
fn limits_are_enforced() {
    assert_refused(&format!("x\n7\n{}x", "(".repeat(100_000)), (3, 201), "nest over 200");
    let text = "a,b,c,d,e,f,g,h\n65521\n(a+b+c+d+1)^20*(e+f+g+h+1)^20";
    assert_refused(text, (3, 15), "expanding the system");
}

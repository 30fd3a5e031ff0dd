//! A product that is too large is refused from its size, and no other is.

use triskelia_tests::triskelia;

fn product(pattern: &str) -> String {
    (1..=29).map(|n| pattern.replace('N', &n.to_string())).collect::<Vec<_>>().join("*")
}

#[test]
fn a_product_of_independent_binomials_is_refused() {
    for pattern in ["(cN + dN)", "(cN*s[j,2] + s[i,4])", "(N + 1/(s[i,4] - N))"] {
        for text in [product(pattern), format!("(1 + {})^2", product(pattern))] {
            triskelia(&["reduce", "-e", &text]).fails(2, &["terms in an inner product of sums"]);
        }
    }
}

#[test]
fn a_product_whose_terms_collect_is_reduced() {
    // The coefficient of x^28 is 1 + 2 + … + 29.
    assert!(triskelia(&["reduce", "-e", &product("(N + x)")]).succeeds().contains(" 435*x^28"));
    let cancelled = format!("(x - x)*{}", product("(cN + dN)"));
    assert!(triskelia(&["reduce", "-e", &cancelled]).succeeds().ends_with("\n0\n"));
}

//! The spellings of FeynCalc, FormCalc and FORM, and the guard against what only looks constant.

use crate::common::{read, refusal, value, warnings};
use triskelia_notation::{Function, Reading, parse_symbol, parse_with_functions};

#[test]
fn feyncalcs_products_and_propagators_are_what_its_manual_defines() {
    for (text, plain) in [
        ("SPD[pi, p1]*FAD[pj + p2]", "dot[i,1]/s[j,2]"),
        ("SP[k1 - pj] ScalarProduct[e1, pj]", "dot[1-j,1-j] dot[j,e1]"),
        ("Pair[Momentum[pi], Momentum[p1]]", "dot[i,1]"),
        ("Pair[Momentum[pi + p2, D], -Momentum[p1, D] + 2*Momentum[pj, D]]", "dot[i+2,2*j-1]"),
        ("Pair[e[1], k[2]]", "dot[e1,2]"),
        ("FAD[{pj + p1, m}, pi - p2, {pk + p1, 0, 2}]", "1/((s[j,1]-m^2) s[i,-2] s[k,1]^2)"),
        (r#"FAD[{pj + p1, SMP["m_Z"], -1}, Dimension -> 4]"#, r#"s[j,1] - SMP["m_Z"]^2"#),
        ("FAD[{pj + p1, a + b}]^2", "1/(s[j,1]-(a+b)^2)^2"),
        ("SFAD[q, {pj + p1, m2}]", "1/(s[q] (s[j,1]-m2))"),
        ("SFAD[{{pj + p1, 0}, {m^2, 1}, 2}]", "1/(s[j,1]-m^2)^2"),
        ("SFAD[{{0, -2*pj . p1}, {0, -1}, 1}]", "-1/(2 dot[j,1])"),
        (
            "FeynAmpDenominator[PropagatorDenominator[Momentum[pj, D] + Momentum[p1, D], m],\n \
             PD[Momentum[pi + p2, D], 0]]",
            "1/((s[j,1]-m^2) s[i,2])",
        ),
        (
            "FeynAmpDenominator[StandardPropagatorDenominator[\n Momentum[l - k1, D], \
             Pair[Momentum[l, D], Momentum[k2, D]], -m^2, \n {3, 1}]]",
            "1/(s[l,-1]+dot[l,2]-m^2)^3",
        ),
    ] {
        assert_eq!(value(&read(text)), value(&read(plain)), "{text}");
    }
    assert_eq!(parse_symbol(r#"SMP[ "g_s" ]"#).unwrap(), r#"SMP["g_s"]"#);
    assert_ne!(parse_symbol(r#"SMP["e"]"#), parse_symbol("SMP[e]"));
}

#[test]
fn momenta_take_fractions_and_brackets() {
    for (text, plain) in [
        ("dot[p1/2 + pj, p2]", "dot[p1 + 2*pj, p2]/2"),
        ("s(1/2*p1 - 2/3*pj)", "s[3*p1 - 4*pj]/36"),
        ("dot[(3*p1)/2, (pj - p2)/5]^2", "dot[3*p1, j-2]^2/100"),
        ("s[2 p1 - (pj - p2)]", "s[2*p1,-j,2]"),
        ("(p[1] + p[2]) . p[j]", "dot[1+2,j]"),
        ("x ((p1 − p2)/2 + pi).e1/3", "x dot[1-2+2*i,e1]/6"),
        ("1/(p1/2).pj + (p1/2).pj", "2/dot[1,j] + dot[1,j]/2"),
        ("[e_1].pj dot[\"e_1\", j]", "dot[j,e_1]^2"),
    ] {
        assert_eq!(value(&read(text)), value(&read(plain)), "{text}");
    }
}

#[test]
fn roots_of_numbers_have_one_name() {
    for (text, plain) in [
        ("sqrt_(2) 2^(1/2) (2)^(-3/2) Power[2, Rational[1, 2]]^2", "Sqrt[2]"),
        ("Sqrt[3/2] + Sqrt[1.5]", "Sqrt[6]"),
        ("Sqrt[-5]", "I Sqrt[5]"),
        ("sqrt_(nc) rat(1 + x)", "Sqrt[nc] (1 + x)"),
        ("f(007,i_,-pi_)", "f[7,I,-Pi]"),
    ] {
        assert_eq!(value(&read(text)), value(&read(plain)), "{text}");
    }
}

#[test]
fn what_has_no_meaning_here_is_refused() {
    for (text, cause) in [
        ("Pair[LorentzIndex[mu, D], Momentum[pj, D]]", "contract it"),
        ("Pair[Momentum[pj, D - 4], Momentum[pj, D - 4]]", "D − 4"),
        ("Pair[Momentum[pj, -4 + D], Momentum[pj]]", "D − 4"),
        ("SP[pj, Polarization[k1, I]]", "polarisation"),
        ("FAD[0]", "division by zero"),
        ("FAD[pj, EtaSign -> -1]", "EtaSign"),
        ("FeynAmpDenominator[GenericPropagatorDenominator[x, {1, 1}]]", "PropagatorDenominator"),
        ("dot[1/2, j]", "p1/2"),
        ("dot[p1/0, j]", "divided by"),
        ("s[2 i]", "expected `]`"),
        ("s[0*p1]", "is zero"),
        ("s[p1/999 + p2/1000]", "at most"),
        ("2d1 + d1", "multiple of `d1`"),
        ("e2 - 3.5e2", "multiple of `e2`"),
        ("2e1x", "multiple of `e1x`"),
        (r#"SMP["a,b"]"#, "a string as an index"),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
}

#[test]
fn other_programs_kinematics_are_not_carried_in_silence() {
    let names = "Den[T,MW2] Den[U,0] yij yjk y13 t_ik T14 T U u xij Abb12 Sub3 p1 k2 prop(q) \
                 f[q1] FV[v,mu] SpinorU[v,m] p1(mu) za[1,2] e_(v,w,x,y) Mat[F1,F2] Y1_ 2d1 e1_e2 qp_k";
    for name in names.split(' ') {
        assert_eq!(warnings(name).len(), 1, "{name}");
    }
    let constants =
        r#"xi yt y1 MW2 Alfa2 SUNN CA TF ep c12 m12 T[a1] SMP["g_s"] B0[0,MW2,MZ2] 2d0 3e8"#;
    for name in constants.split(' ') {
        assert_eq!(warnings(name), [""; 0], "{name}");
    }
}

#[test]
fn declared_names_pass_the_guard() {
    let text = "1/(Dj1 Dk2 s12 t)";
    assert!(refusal(text).contains("Dk2"));
    let reading = Reading::new().declaring(["Dj1", "Dk2", "s12", "t"]);
    assert_eq!(reading.parse_all(text).unwrap()[0].warnings, []);
    assert!(reading.parse_all("Log[t]").unwrap()[0].warnings[0].message().contains("not put in"));
}

#[test]
fn calls_come_after_those_in_their_arguments() {
    let text =
        "y = s[1,3,4]; F = Pi^2 y^(-2*eps) (li2(1 - log(y)) + log(y) + PolyLog[2, x]) x^-eps;";
    let read = parse_with_functions(text).unwrap();
    let spelled = |expression: &triskelia_expression::Expression| {
        let numbered = read.calls.iter().enumerate();
        numbered.fold(expression.to_string(), |text, (index, call)| {
            text.replace(&call.symbol, &format!("<{index}>"))
        })
    };
    let calls = read.calls.iter().map(|call| match &call.function {
        Function::Power(exponent) => {
            format!("{} to {}", spelled(&call.argument), spelled(exponent))
        }
        function => format!("{function:?} {}", spelled(&call.argument)),
    });
    let expected = [
        "s[1,3,4] to -2*eps",
        "Logarithm s[1,3,4]",
        "Dilogarithm 1 - <1>",
        "Dilogarithm x",
        "x to -eps",
    ];
    assert_eq!(calls.collect::<Vec<_>>(), expected);
    assert_eq!(spelled(&read.expression), "Pi^2*<0>*(<2> + <1> + <3>)*<4>");
    assert!(refusal("x^(-eps)").contains("must be an integer"));
    assert!(parse_with_functions("PolyLog[3, x]").is_err());
    assert!(parse_with_functions("a = log(a);").unwrap_err().message().contains("itself"));
}

#[test]
fn fortran_is_refused_by_name() {
    let sources = [
        "        x/s(i,j) + \n     -  y/s(j,k)",
        "x/s[i,j] + \n     -  y/s[j,k]",
        "        x/\n     -   (y + z)",
        "      x*(\n     -y + z)",
        "      x\n     - -y",
        "      x +\n     1  y +\n     2  z",
        "x +\n     2 y",
        "      x +\r\nC a comment\r\n     2y",
        "      f = x +\n     a  y",
        "      x\n     # + y",
        "      x*\n     * *2",
        "      x*\n     *2",
        "      x\n     $ + y",
        "\tx +\n\t2 y",
        "      x\n     & + y",
        "x + &\n  y",
        "x + y ! a comment",
        "2._dp*x",
        "x + 0.5e0_wp",
        "2_8*x",
    ];
    for text in sources {
        assert!(refusal(text).contains("Fortran"), "{text}: {}", refusal(text));
    }
    assert!(refusal(&format!("{:>72}\n     -a", "x*c")).contains("Fortran"));
    let indented = [
        "F = (x -\n     2*y)",
        "      x\n     - 2*y",
        "      x\n     + (-2*y)",
        "F =\n     - 2*y + x;",
        "      x - \n     2*y*Plus[1]",
        "x\n     # a comment\n - 2 y",
    ];
    for text in indented {
        assert_eq!(value(&read(text)), value(&read("x - 2*y")), "{text}");
    }
}

#[test]
fn loop_amplitudes_may_use_the_names_of_fortran() {
    let spelled = |text: &str| {
        let read = parse_with_functions(text).unwrap();
        let calls =
            read.calls.iter().map(|call| (call.function.clone(), call.argument.to_string()));
        (read.expression.symbols()[0].clone(), calls.collect::<Vec<_>>(), read.warnings)
    };
    let expected = spelled("Pi^2/6 - log(s[1,2]) log(x) li2(y)");
    assert_eq!(spelled("pi**2/6d0 - dlog(s(1,2))*ALOG(x)*ddilog(y)"), expected);
    assert!(parse_with_functions("dilog(x)").unwrap_err().message().contains("li2(1-x)"));
    assert_eq!(read("dsqrt(2d0)").to_string(), read("sqrt(2)").to_string());
}

#[test]
fn what_may_hide_a_propagator_is_named() {
    let heads =
        ["Den[1]", "Den1", "iprop(2)", "Prop3[x]", "GluonPropagator[1]", "denom", "CFAD[x]"];
    for text in heads.into_iter().chain(["SFAD[q, q]", "FAD[{q + p1, m}]"]) {
        let head = text.split(['[', '(']).next().unwrap();
        assert!(warnings(text).concat().starts_with(&format!("`{head}")), "{text}");
    }
    assert_eq!(warnings("golden proportion SFAD[pj + q] SPD[q, q]"), [""; 0]);
}

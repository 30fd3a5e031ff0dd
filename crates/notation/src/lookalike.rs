//! Symbols that must not be carried as constants in silence.
//!
//! Whatever is not an invariant is taken for a constant. A mistyped invariant, or a function of
//! the emission, would then give a result that passes every check and is wrong.

use itertools::Itertools;
use triskelia_expression::Label;

const RING_VARIABLES: [&str; 6] = ["sar", "srb", "sr1", "sr2", "lam", "tau"];

/// Functions that are, in any letter case, a slip for `s` or `dot` or another program's name for
/// a product of momenta.
const INVARIANT_HEADS: [&str; 18] = [
    "s",
    "ss",
    "sij",
    "dt",
    "dto",
    "odt",
    "dor",
    "doy",
    "sp",
    "spd",
    "spe",
    "sprod",
    "mp",
    "pair",
    "fad",
    "scalarproduct",
    "momentum",
    "d_",
];

/// What FeynCalc, FormCalc and people call propagators, vectors, spinors and their products. With
/// indices that we do not know for momenta they may be constants, but seldom are.
const KINEMATIC_HEADS: [&str; 31] = [
    "csp",
    "cspd",
    "diracchain",
    "diracgamma",
    "diractrace",
    "e_",
    "eps",
    "fourvector",
    "fv",
    "fvd",
    "ga",
    "gad",
    "gli",
    "gsd",
    "inv",
    "lc",
    "lcd",
    "mat",
    "mt",
    "mtd",
    "pd",
    "polarizationvector",
    "spa",
    "spaa",
    "spab",
    "spb",
    "spbb",
    "weylchain",
    "yij",
    "za",
    "zb",
];

/// FormCalc's abbreviations, which a number follows.
const ABBREVIATIONS: [&str; 6] = ["Abb", "AbbSum", "Sub", "Pair", "Eps", "Opt"];

/// FORM's Dirac matrices.
const MATRICES: [&str; 5] = ["g_", "gi_", "g5_", "g6_", "g7_"];

/// What a program prints when it has no expression to print.
const NOT_VALUES: [&str; 9] =
    ["Indeterminate", "Infinity", "ComplexInfinity", "Null", "NaN", "nan", "inf", "term", "terms"];

/// What to do about a symbol.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Constant,
    Warn(String),
    Refuse(String),
}

/// Judges the symbol `head[indices]`, which is just `head` if there are no indices.
pub(super) fn judge(head: &str, indices: &[String]) -> Verdict {
    if indices.is_empty() {
        return judge_name(head);
    }
    if MATRICES.contains(&head) {
        return Verdict::Refuse(format!(
            "`{head}` is a matrix, not a constant: take the trace first"
        ));
    }
    let lower = head.to_ascii_lowercase();
    if INVARIANT_HEADS.contains(&lower.as_str()) || is_like_invariant(head) {
        return Verdict::Refuse(format!(
            "`{head}[…]` looks like an invariant: write s[i,4] or dot[j,e1], or rename the constant"
        ));
    }
    if RING_VARIABLES.contains(&head) || (head.len() > 1 && moves(head)) {
        return Verdict::Refuse(format!(
            "`{head}` depends on the emission, and cannot take indices: for a product write `*`"
        ));
    }
    match indices.iter().find(|index| is_kinematic(index.trim_start_matches('-'))) {
        Some(index) => Verdict::Refuse(format!(
            "`{head}[…]` depends on `{index}`, so it is not a constant: the only functions of \
             momenta are s[…] and dot[…]"
        )),
        None if KINEMATIC_HEADS.contains(&lower.as_str())
            || lower.starts_with("spinor")
            || may_hide_propagator(&lower)
            || is_prefixed_momentum(head)
            || indices.iter().any(|index| may_be_kinematic(index.trim_start_matches('-'))) =>
        {
            Verdict::Warn(format!(
                "`{head}[{}]` is carried as a constant; if it depends on the emission, write it \
                 with s[…] and dot[…]",
                indices.join(",")
            ))
        }
        None => Verdict::Constant,
    }
}

/// Judges one of FORM's names in square brackets, which may hold any text.
pub(super) fn judge_free_text(text: &str) -> Verdict {
    let mut words = text.split(|next: char| !next.is_ascii_alphanumeric() && next != '_');
    if words.any(is_kinematic) || text.contains('.') {
        return Verdict::Refuse(format!(
            "`[{text}]` would be one constant symbol, but it looks kinematic: group with ( )"
        ));
    }
    Verdict::Constant
}

fn judge_name(name: &str) -> Verdict {
    if RING_VARIABLES.contains(&name) {
        return Verdict::Constant;
    }
    if NOT_VALUES.contains(&name) {
        return Verdict::Refuse(format!("`{name}` stands where a program had no value to print"));
    }
    if is_like_invariant(name) {
        return Verdict::Refuse(format!(
            "`{name}` looks like a mistyped invariant: write {}, or rename the constant",
            suggestion(name)
        ));
    }
    if name.len() > 1 && name != "pi" && moves(name) {
        return Verdict::Refuse(format!("`{name}` is a momentum: use it in s[…] or dot[…]"));
    }
    let lower = name.to_ascii_lowercase();
    let meant = match lower.as_str() {
        "lam" | "lambda" | "lamh" | "lamhat" | r"\[lambda]" => "the ring variable is `lam`",
        "tau" | r"\[tau]" => "the ring variable is `tau`",
        "i" if name == "i" => "the imaginary unit is `I`, and the momentum goes in s[…] or dot[…]",
        _ if moves(name) || is_prefixed_momentum(name) => "the momentum goes in s[…] or dot[…]",
        _ if is_near_invariant(&lower) || is_foreign_invariant(name) => {
            "an invariant is written s[i,4]"
        }
        _ if may_hide_propagator(&lower) => "a propagator is written 1/s[i,4]",
        _ if is_compiled_product(name) => "FORM writes a scalar product so for C and Fortran",
        _ if is_abbreviation(name) => "if it is FormCalc's, put its rule in the same file",
        _ if is_run_together(name) => "a `*` or a `.` may be missing in it",
        _ => return Verdict::Constant,
    };
    Verdict::Warn(format!("`{name}` is carried as a constant; {meant}"))
}

/// Whether `name` is a momentum that depends on the emission.
fn moves(name: &str) -> bool {
    matches!(name.parse(), Ok(Label::I | Label::J | Label::K | Label::L))
}

/// `Den1`, `iprop`, `GluonPropagator`, `FeynAmpDenominator`, `CFAD` and the like, in lower case.
fn may_hide_propagator(lower: &str) -> bool {
    let stem = lower.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    ["den", "prop", "prp", "fad"]
        .iter()
        .any(|it| stem.strip_suffix(it).is_some_and(|it| it.len() < 2))
        || ["denom", "propag", "invprop", "invden", "den_", "prop_"]
            .iter()
            .any(|it| stem.contains(it))
}

/// Whether `name` is `p4`, `kj` or the like.
fn is_prefixed_momentum(name: &str) -> bool {
    name.len() > 1
        && name.starts_with(['p', 'k'])
        && name.parse().is_ok_and(|label| !matches!(label, Label::Vector(_)))
}

fn is_kinematic(word: &str) -> bool {
    word == "s"
        || RING_VARIABLES.contains(&word)
        || moves(word)
        || is_prefixed_momentum(word)
        || is_like_invariant(word)
}

fn are_labels(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit() || b"ijkrabl_".contains(&byte))
}

/// `s12`, `si4`, `S_i45`, `sr3`, `dotje1`, and `pj_e1` as FORM writes `pj.e1` for a compiler.
fn is_like_invariant(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    lower.strip_prefix('s').is_some_and(|labels| labels.len() >= 2 && are_labels(labels))
        || lower.starts_with("dot")
        || lower.starts_with("s_")
        || name
            .split_once(['_', 'D'])
            .is_some_and(|(left, right)| is_prefixed_momentum(left) || is_prefixed_momentum(right))
}

/// `s`, `s1`, and a neighbouring key or an extra letter in `si4`: `di4`, `t_j12`, `ssi4`, `sx12`.
fn is_near_invariant(lower: &str) -> bool {
    let tail = lower.get(1..).unwrap_or("").trim_start_matches(['s', '_']);
    let has_digit = tail.bytes().any(|byte| byte.is_ascii_digit());
    (lower.starts_with('s') && (are_labels(tail) || (has_digit && tail.len() > 2)))
        || (tail.starts_with(['i', 'j', 'k']) && has_digit && are_labels(tail))
}

/// Mandelstam's `T` and `u`, FormCalc's `T14`, and scaled invariants such as `y12` and `xij`.
fn is_foreign_invariant(name: &str) -> bool {
    let Some((first, tail)) = name.split_at_checked(1) else { return false };
    let labels = tail.trim_matches('_');
    let partons = labels.bytes().filter(|byte| b"ijk".contains(byte)).count();
    let is_subscript = labels.len() >= 2
        && !labels.contains('0')
        && are_labels(labels)
        && labels.bytes().all_unique();
    match first {
        "t" | "T" | "u" | "U" if tail.is_empty() => true,
        "t" | "T" | "u" | "U" | "y" | "Y" if labels.starts_with(char::is_numeric) => is_subscript,
        "y" => is_subscript,
        _ => is_subscript && partons >= 2,
    }
}

/// `e1_e2` and `qp_k`.
fn is_compiled_product(name: &str) -> bool {
    let is_vector = |word: &str| {
        (word.len() <= 3 && word.starts_with(['p', 'q', 'k', 'l']))
            || word.strip_prefix(['e', 'n']).is_some_and(super::cursor::is_number)
    };
    name.split_once('_').is_some_and(|(left, right)| is_vector(left) && is_vector(right))
}

fn is_abbreviation(name: &str) -> bool {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    stem.len() < name.len() && ABBREVIATIONS.contains(&stem)
}

/// Whether an index is what other programs call a momentum or an invariant: `q`, `l1`, `S`, `yij`.
fn may_be_kinematic(index: &str) -> bool {
    let stem = index.trim_end_matches(|last: char| last.is_ascii_digit());
    matches!(stem, "p" | "q" | "l" | "ell" | "P" | "Q" | "K")
        || index == "S"
        || (index != "t" && index != "u" && is_foreign_invariant(index))
        || is_abbreviation(index)
        || super::assignment::is_extra_symbol(index)
}

/// `lamtau`, `pjp1` and `pje1`.
fn is_run_together(name: &str) -> bool {
    let is_variable = |word: &str| RING_VARIABLES.contains(&word);
    let is_vector = |word: &str| {
        is_prefixed_momentum(word)
            || word.strip_prefix('e').is_some_and(|n| n.parse::<u8>().is_ok())
    };
    [2, 3].into_iter().filter_map(|at| name.split_at_checked(at)).any(|(left, right)| {
        (is_variable(left) && is_variable(right)) || (is_vector(left) && is_vector(right))
    })
}

fn suggestion(name: &str) -> String {
    let labels = name[1..].to_ascii_lowercase().replace('_', "");
    if !name.starts_with(['s', 'S']) {
        "dot[j,e1] or pj.e1".to_owned()
    } else if are_labels(&labels) && !labels.is_empty() {
        format!("s[{}]", labels.chars().map(String::from).collect::<Vec<_>>().join(","))
    } else {
        "s[i,4]".to_owned()
    }
}

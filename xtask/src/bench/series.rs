//! Laurent series at fixed jets: γ* → four partons at y = 0.2, 0.3, 0.5, on one thread.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use triskelia::integrals::{self, Goal, Integrand, Jets, Sectors, Series, SeriesChoices};
use triskelia::invariants::{Invariant, Label};
use triskelia::kinematics::Point;
use triskelia::{ExactPoint, Expression, Lambda, Rational, Values, expression, point};
use triskelia_program::Builder;
use triskelia_program::lower::{Leaf, Sum};

use super::measure::{fastest, report};
use crate::workspace::root;

const PARTONS: [&str; 4] = ["i", "j", "k", "1"];
/// s_ij, s_ik, s_i1, s_jk, s_j1 and s_k1, where the compiled integrands are compared.
const INVARIANTS: [f64; 6] = [0.1, 0.15, 0.2, 0.25, 0.18, 0.12];

/// The three antennae, in units where Q² = 3, which make their momenta rational.
const ANTENNAE: [&str; 3] = [
    "incoming 2\na 1/2 0 0 1/2\nb 3/10 0 0 -3/10\n1 17/10 3/2 0 4/5\n2 5/2 3/2 0 1",
    "incoming 2\na 1/2 0 0 1/2\nb 9/20 0 0 -9/20\n1 13/12 1 0 -5/12\n2 61/30 1 0 -11/30",
    "incoming 2\na 1/2 0 0 1/2\nb 3/4 0 0 -3/4\n1 3/5 3/5 0 0\n2 37/20 3/5 0 -1/4",
];
/// The poles of their sum at Q² = 1, which cancel those of the one-loop term.
const POLES: [f64; 2] = [493.629_629_63, 621.777_291_44];

pub(super) fn run() -> Result<()> {
    let text = std::fs::read_to_string(root().join("crates/nlo/processes/trees/photon-4.txt"))?;
    let text: String = text.lines().filter(|line| !line.starts_with('#')).map(str::trim).collect();
    let square = text.trim_end_matches(';');
    let real = expression::parse(&labellings(square, |names| format!("s[{}]", names.join(","))))?;
    println!("gamma* -> four partons, summed over labellings, at y = 0.2, 0.3, 0.5 (one thread)");
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(32 << 20).build()?;
    pool.install(|| integrate(&real))?;
    compare_with_c(&real, square)
}

/// The sum over the ways to call the partons of `square` i, j, k and 1.
fn labellings(square: &str, spell: impl Fn(Vec<&str>) -> String) -> String {
    let terms = (0..4).permutations(4).map(|order| {
        let pieces = square.split("s(").enumerate().map(|(index, piece)| {
            let Some((numbers, rest)) = piece.split_once(')').filter(|_| index > 0) else {
                return piece.to_owned();
            };
            let partons =
                numbers.bytes().filter(u8::is_ascii_digit).map(|it| order[usize::from(it - b'1')]);
            spell(partons.sorted().map(|at| PARTONS[at]).collect()) + rest
        });
        format!("({})", pieces.format(""))
    });
    terms.format("\n+").to_string()
}

/// The finite part of the antennae's sum at Q² = 1 with its error, once the poles are checked.
fn finite_part(antennae: &[Series]) -> Result<[f64; 2]> {
    let sum = |at: usize| {
        antennae.iter().fold([0.0; 2], |sum, it| [sum[0] + it.0[at].value, sum[1] + it.0[at].error])
    };
    // The integral has the dimension of (Q²)^(−ε).
    let factors = [1.0, 3_f64.ln(), 0.5 * 3_f64.ln().powi(2)];
    let order = |at: usize| {
        [0, 1].map(|part| (0..=at).map(|own| factors[at - own] * sum(own)[part]).sum::<f64>())
    };
    for (at, pole) in POLES.into_iter().enumerate() {
        let [value, error] = order(at);
        ensure!((value - pole).abs() <= error + 1e-8, "a pole is {value}, and not {pole}");
    }
    Ok(order(2))
}

fn integrate(real: &Expression) -> Result<()> {
    let read = |text: &str| match point::read(text, point::DEFAULT_TOLERANCE)?.point {
        ExactPoint::Rational(point) => Ok(point),
        ExactPoint::Modular(_) => bail!("the point is physical"),
    };
    let points: Vec<Point<Rational>> = ANTENNAE.into_iter().map(read).try_collect()?;
    let jets: Vec<_> = points.iter().map(Jets::from_point).try_collect()?;
    let mut choices = SeriesChoices::default();
    choices.reduction.values = Values::parse(["nc=3", "nf=5"])?;
    let direct = |sectors: Sectors, precision: f64| {
        let weight = integrals::Weight { sectors, partons: None };
        fastest(5, || {
            let integrand =
                Integrand::new(real, &choices.reduction.values.to_vec(), &weight, &jets[0])?;
            let goal = Goal::new(precision);
            let all =
                jets.iter().map(|jets| integrand.integrate(jets, &Lambda::Symmetric, &goal, &()));
            let all: Vec<_> = all.try_collect()?;
            ensure!(all.iter().all(|it| it.shortfall.is_none()), "the precision was not reached");
            finite_part(&all.into_iter().map(|it| it.series).collect_vec())
        })
    };
    let (smooth, [value, error]) = direct(Sectors::default(), 1e-6)?;
    let figure = format!("{smooth:.3} s with the compiling; finite part {value:.5} +- {error:.0e}");
    report("smooth sectors to 1e-6", &figure, "under 1 s, and the goal is 0.1 s", smooth < 1.0);
    let (sharp, [finite, margin]) = direct(Sectors::Sharp, 1e-3)?;
    let figure = format!(
        "{sharp:.3} s, {:.1} times that; finite part {finite:.2} +- {margin:.0e}",
        sharp / smooth
    );
    report("sharp sectors to 1e-3", &figure, "at most 10 times", sharp <= 10.0 * smooth);

    choices.masters = true;
    for (basis, minimal) in [("default", false), ("true", true)] {
        choices.reduction.minimal = minimal;
        let reducer = choices.reduction.reducer()?;
        let reduce = |point: &Point<Rational>| {
            reducer.reduce(real, &ExactPoint::Rational(point.clone())).map(drop)
        };
        let (reducing, ()) = fastest(3, || Ok(points.iter().try_for_each(reduce)?))?;
        let (whole, results) = fastest(3, || {
            let all = points.iter().map(|point| integrals::series_of(real, point, &choices, &()));
            Ok(all.collect::<Result<Vec<_>, _>>()?)
        })?;
        ensure!(results.iter().all(|it| it.shortfall.is_none()), "the precision was not reached");
        let count = results[0].masters.as_ref().map_or(0, Vec::len);
        let [sum, margin] = finite_part(&results.into_iter().map(|it| it.series).collect_vec())?;
        ensure!((sum - value).abs() <= error + margin, "the masters add up to {sum}");
        let time = whole - reducing;
        let figure = format!(
            "{time:.2} s, {:.1} times the direct integral, after {reducing:.2} s to reduce",
            time / smooth
        );
        let what = format!("{count} masters of the {basis} basis, with their sum to 1e-6");
        report(&what, &figure, "at most 5 times", time <= 5.0 * smooth);
    }
    Ok(())
}

/// The order ε⁰ from six invariants: our program against FORM's in scalar C.
fn compare_with_c(real: &Expression, square: &str) -> Result<()> {
    const SAMPLES: usize = 512;
    let (mut builder, mut sum) = (Builder::new(), Sum::new(0));
    let labels: Vec<Label> = PARTONS.iter().map(|name| name.parse()).try_collect()?;
    let pairs =
        labels.iter().tuple_combinations().map(|(&p, &q)| ([p, q], builder.input())).collect_vec();
    let invariant = |invariant: &Invariant| {
        let holds =
            |pair: &[Label; 2]| pair.iter().all(|&it| invariant.factors()[0].coefficient(it) != 0);
        Leaf::Value(builder.sum(pairs.iter().filter(|it| holds(&it.0)).map(|it| it.1), []))
    };
    let invariants = real.invariants().iter().map(invariant).collect_vec();
    let values = Values::parse(["nc=3", "nf=5"])?;
    let symbol = |name: &String| values.get(name).cloned().map_or(Leaf::Regulator, Leaf::Number);
    sum.add(real, &invariants, &real.symbols().iter().map(symbol).collect_vec())?;
    let orders = sum.finish(&mut builder);
    let executable = builder.finish(orders.values).executable();
    let (inputs, mut outputs) = (INVARIANTS.map(|it| [it; SAMPLES]).concat(), [0.0; SAMPLES]);
    let (seconds, ()) = fastest(500, || {
        executable.run_batch(SAMPLES, &inputs, &mut outputs);
        Ok(())
    })?;
    let (ours, mut best) = (1e9 * seconds / SAMPLES as f64, f64::INFINITY);
    let folder = tempfile::tempdir()?;
    for level in 1..=3 {
        let [value, time] = scalar_c(square, level, folder.path())?;
        ensure!(
            (value / outputs[0] - 1.0).abs() < 1e-12,
            "C gives {value}, and not {}",
            outputs[0]
        );
        best = best.min(time);
    }
    let figure =
        format!("{ours:.0} ns a point against {best:.0} ns, {:.1} times as fast", best / ours);
    report(
        "the compiled integrand, against the best of FORM's O1 to O3 with gcc -O2",
        &figure,
        "3 times",
        best >= 3.0 * ours,
    );
    Ok(())
}

/// The value and the nanoseconds of one call, after FORM's optimisation at this `level`.
fn scalar_c(square: &str, level: u32, folder: &Path) -> Result<[f64; 2]> {
    let sets = (2..=3).flat_map(|size| PARTONS.into_iter().combinations(size)).collect_vec();
    let each = |line: &dyn Fn(usize, &str) -> String| -> String {
        sets.iter().enumerate().map(|(at, set)| line(at, &set.concat())).collect()
    };
    let form = format!(
        "Off Statistics;\nSymbols {}nc,nf,eps,x,n;\nCFunctions pow,den;\nExtraSymbols,array,w;\n\
         Local F = {};\nid pow(x?,n?) = x^n;\nid eps = 0;\nid nc^n? = 3^n;\nid nf = 5;\n{}.sort\n\
         Format C;\nFormat O{level};\n#optimize F\n\
         #write <body.h> \"double w[`optimmaxvar_'+1];%O return %e\",F\n.end\n",
        each(&|_, name| format!("s{name},d{name},")),
        labellings(square, |names| format!("s{}", names.concat())),
        each(&|_, name| format!("id den(s{name}) = d{name};\nid s{name}*d{name} = 1;\n")),
    );
    let definitions = each(&|at, name| {
        let pairs = sets[at].iter().tuple_combinations().map(|(p, q)| format!("s{p}{q}")).join("+");
        let value = if at < INVARIANTS.len() { format!("p[{at}]") } else { pairs };
        format!("double s{name} = {value}, d{name} = 1/s{name};\n")
    });
    // FORM writes whole powers with `pow`, and a call of that would make the comparison too easy.
    let c = format!(
        "#include <stdio.h>\n#include <time.h>\n#define pow __builtin_powi\n\
         __attribute__((noipa)) double f(const double *p) {{\n{definitions}#include \"body.h\"\n}}\n\
         int main(void) {{\n double p[] = {{{}}}, value = 0, best = 1e9;\n\
         for (int run = 0; run < 500; run++) {{\n struct timespec a, b;\n\
         clock_gettime(CLOCK_MONOTONIC, &a);\n for (int n = 0; n < 512; n++) value = f(p);\n\
         clock_gettime(CLOCK_MONOTONIC, &b);\n\
         double time = (1e9 * (b.tv_sec - a.tv_sec) + (b.tv_nsec - a.tv_nsec)) / 512;\n\
         if (time < best) best = time;\n }}\n printf(\"%.17g %g\", value, best);\n}}\n",
        INVARIANTS.iter().join(", ")
    );
    std::fs::write(folder.join("real.frm"), form)?;
    std::fs::write(folder.join("real.c"), c)?;
    let script = "form -q real.frm >&2 && gcc -O2 real.c -o real && ./real";
    let run = Command::new("sh").args(["-c", script]).current_dir(folder).output()?;
    let complaint = String::from_utf8_lossy(&run.stderr);
    ensure!(run.status.success(), "the comparison needs FORM and gcc: {complaint}");
    let printed = String::from_utf8(run.stdout)?;
    let (value, time) = printed.split_once(' ').context("the program prints two numbers")?;
    Ok([value.parse()?, time.parse()?])
}

//! Generated C and Fortran, through the real compilers.

use std::fs::File;
use std::process::Command;

use itertools::Itertools;
use triskelia::Rational;
use triskelia::compiling::{Compiled, Language};
use triskelia::invariants::Builder;
use triskelia_tests::{Run, command, installed, triskelia};

use super::compiled::{
    INTEGRAND, assert_honest, bad_points, compiled, physical_points, references,
};
use super::{nearly_degenerate, parsed, read, table};

/// Each prints the masters, and then a line of digits and coefficients for each point that it reads.
const C_DRIVER: &str = r#"#include <stdio.h>
#include "source.c"
int main(void) {
    static double momenta[5][4], found[9999];
    printf("%d\n", mine_count);
    for (int n = 0; n < mine_count; n++) puts(mine_masters[n]);
    for (int read = 0; scanf("%lf", &momenta[read / 4 % 5][read % 4]) == 1; read++) {
        if (read % 20 < 19) continue;
        printf("%d", mine_coefficients((const double (*)[4])momenta, found));
        for (int n = 0; n < mine_count; n++) printf(" %.17g", found[n]);
        puts("");
    }
    return 0;
}
"#;
const FORTRAN_DRIVER: &str = "include 'source.f90'
program driver
  use mine_reduction
  implicit none
  double precision :: momenta(4, 5), found(mine_count)
  integer :: n, status, count
  count = mine_count
  print '(i0)', count
  if (count > 0) print '(a)', mine_masters
  do
    read (*, *, iostat=status) momenta
    if (status /= 0) exit
    n = mine_coefficients(momenta, found)
    print '(i0, *(1x, es25.17e3))', n, found
  end do
end program driver
";

const COMPILERS: [&str; 5] = [
    "gcc -std=c99",
    "g++ -x c++",
    "gcc -march=native",
    "gfortran -std=f2008",
    "gfortran -fno-automatic",
];

/// The masters that the code which `write` puts at a path lists, and what it gives at each point.
fn run(
    compiler: &str,
    write: &dyn Fn(&str),
    points: &[Vec<[f64; 4]>],
) -> (Vec<String>, Vec<(u8, Vec<f64>)>) {
    let directory = tempfile::tempdir().unwrap();
    let path = |name: &str| directory.path().join(name).display().to_string();
    let (extension, driver) =
        if compiler.starts_with("gf") { ("f90", FORTRAN_DRIVER) } else { ("c", C_DRIVER) };
    let (source, main) = (path(&format!("source.{extension}")), path(&format!("main.{extension}")));

    std::fs::write(&main, driver).unwrap();
    write(&source);
    let mut words =
        compiler.split(' ').chain("-O2 -Wall -Wextra -pedantic -Werror -o main".split(' '));
    let mut build = Command::new(words.next().unwrap());
    Run::of(build.args(words).args([&main, "-lm"]).current_dir(&directory), "").succeeds();
    let input = points
        .iter()
        .map(|rows| rows.as_flattened().iter().map(|part| format!("{part:e}")).join(" ") + "\n");
    let printed = Run::of(&mut Command::new(path("main")), &input.collect::<String>()).succeeds();
    let mut lines = printed.lines();
    let count = lines.next().unwrap().parse().unwrap();
    let masters = lines.by_ref().take(count).map(|line| line.trim_end().to_owned()).collect();
    let point = |line: &str| {
        let mut numbers = line.split_whitespace();
        (numbers.next().unwrap().parse().unwrap(), numbers.map(|it| it.parse().unwrap()).collect())
    };
    (masters, lines.map(point).collect())
}

fn compilers() -> impl Iterator<Item = &'static str> {
    COMPILERS.into_iter().filter(|compiler| installed(compiler.split(' ').next().unwrap()))
}

fn has_the_digits_that_it_claims(count: u64) {
    let (expected, points) =
        (compiled(INTEGRAND).unwrap().masters().to_vec(), physical_points(count));
    let references = references(&parsed(INTEGRAND), &expected, &points);
    let write = |path: &str| {
        let mut command =
            command(&["compile", "-e", INTEGRAND, "--point", "-", "--name", "mine", "-o", path]);
        Run::of(&mut command, &table(&nearly_degenerate(0.7, 1.0))).succeeds();
    };
    for compiler in compilers() {
        let (masters, mut found) = run(compiler, &write, &[points.clone(), bad_points()].concat());
        assert_eq!(masters, expected, "{compiler}");
        let bad = found.split_off(points.len());
        assert_honest(&found, &references);
        assert_eq!(bad.iter().map(|(digits, _)| *digits).collect_vec(), [0; 5], "{compiler}");
        assert!(bad.iter().flat_map(|(_, values)| values).all(|value| value.is_nan()));
    }
}

#[test]
fn generated_code_has_the_digits_that_it_claims() {
    has_the_digits_that_it_claims(40);
}

#[test]
#[ignore = "slow"]
fn generated_code_has_them_at_a_thousand_points() {
    has_the_digits_that_it_claims(1000);
}

#[test]
fn awkward_names_and_empty_results_compile() {
    let mut builder = Builder::new();
    let awkward = builder.symbol(&r#"it's "??/ */ \ @PREFIX@ &!γ"#.repeat(9), 0);
    let reducer = triskelia::reducer().with_value("a ??/\n*/ \\", Rational::default()).unwrap();
    for integrand in [builder.finish(awkward), parsed("0")] {
        let compiled = Compiled::new(
            &reducer,
            &integrand,
            &read(&table(&nearly_degenerate(0.7, 1.0))).point,
            &(),
        )
        .unwrap();
        let write = |path: &str| {
            let language = if path.ends_with(".c") { Language::C } else { Language::Fortran };
            compiled
                .write_source(&mut File::create(path).unwrap(), language, &"mine".parse().unwrap())
                .unwrap();
        };
        for compiler in compilers().filter(|compiler| compiler.contains("-std")) {
            assert_eq!(run(compiler, &write, &[]).0, compiled.masters(), "{compiler}");
        }
    }
    triskelia(&["compile", "-e", "1", "--name", "x;y"]).fails(2, &["a prefix is a letter"]);
}

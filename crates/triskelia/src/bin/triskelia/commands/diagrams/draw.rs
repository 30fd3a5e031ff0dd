//! `draw`: pictures of triskelia.

use triskelia::diagrams::{self, Centre, Skeleton};
use triskelia::drawing::{self, MAX_SHEET, Subject};

use crate::failure::Failure;
use crate::options::format::{CENTRES, one_of};
use crate::output::Output;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("what").required(true))]
pub(crate) struct Arguments {
    /// A triskelion in the notation (nj|ni,nk), or a term as for -e
    #[arg(group = "what")]
    triskelion: Option<String>,
    /// Draw the triskelion of this term's denominators
    #[arg(long, short, group = "what", value_name = "TERM", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Draw a sheet of every skeleton with N denominators
    #[arg(long, group = "what", value_name = "N", value_parser = clap::value_parser!(u8).range(..=MAX_SHEET as i64))]
    all: Option<u8>,
    /// The legs to draw as massive
    #[arg(long, value_name = "LEGS", value_delimiter = ',')]
    massive: Vec<u32>,
    /// What enters the central vertex of a triskelion given by its notation [default: massless]
    #[arg(long, visible_alias = "center", value_parser = one_of(CENTRES))]
    centre: Option<Centre>,
    /// How many legs a term's diagram has; those in no denominator enter the central vertex
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=Skeleton::MAX_DENOMINATORS as i64))]
    legs: Option<u32>,
    /// The language of the picture [default: tikz for an --output in .tex or .tikz, else svg]
    #[arg(long = "format", value_name = "FORMAT")]
    #[arg(value_parser = one_of(&[("svg", false), ("tikz|latex", true)]))]
    is_tikz: Option<bool>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let pictures = drawing::pictures(subject(arguments)?, &arguments.massive)?;
    let extension = arguments.output.output.as_ref().and_then(|path| path.extension());
    if extension.is_some_and(|extension| ["png", "pdf", "jpg"].iter().any(|end| extension == *end))
    {
        return Err(Failure::input(
            "--output: draw writes SVG or TikZ, so name a .svg or .tex file",
        ));
    }
    let is_tex = extension.is_some_and(|extension| extension == "tex" || extension == "tikz");
    let write = if arguments.is_tikz.unwrap_or(is_tex) { diagrams::tikz } else { diagrams::svg };
    arguments.output.write_text(&write(&pictures))
}

fn subject(arguments: &Arguments) -> Result<Subject<'_>, Failure> {
    let text = arguments.triskelion.as_deref();
    if let Some(term) = arguments.expression.as_deref().or(text.filter(|text| text.contains('s'))) {
        if arguments.centre.is_some() {
            return Err(Failure::input("a term's central leg follows from --legs, not --centre"));
        }
        return Ok(Subject::Term { text: term, legs: arguments.legs });
    }
    if arguments.legs.is_some() {
        return Err(Failure::input(
            "--legs goes with a term: a triskelion's notation has --centre",
        ));
    }
    let centre = arguments.centre.unwrap_or(Centre::Massless);
    Ok(match text {
        Some(text) => Subject::Skeleton(text.parse().map_err(Failure::input)?, centre),
        None => Subject::Sheet(arguments.all.unwrap_or(0).into(), centre),
    })
}

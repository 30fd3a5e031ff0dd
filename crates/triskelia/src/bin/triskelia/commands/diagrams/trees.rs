//! `diagrams`: the tree amplitude of a cubic scalar theory.

use triskelia::diagrams::Particle;
use triskelia::drawing::{self, particle};

use crate::failure::Failure;
use crate::output::{Output, note};
use crate::progress::Bar;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The number of legs besides i, j and k
    #[arg(long, value_name = "N")]
    legs: u32,
    /// Keep the planar diagrams of one colour ordering, such as i,1,j,k,2 [default: i,j,k,1,2,…]
    #[arg(long, visible_alias = "ordered", value_name = "ORDER", num_args = 0..=1,
          value_delimiter = ',', value_parser = particle)]
    ordering: Option<Vec<Particle>>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let trees = drawing::trees(arguments.legs, arguments.ordering.as_deref())?;
    arguments.output.write(|writer| drawing::write_sum(writer, &trees, &Bar::new("diagrams")))?;
    let count = trees.count();
    note(format_args!("{count} diagram{}", if count == 1 { "" } else { "s" }));
    Ok(())
}

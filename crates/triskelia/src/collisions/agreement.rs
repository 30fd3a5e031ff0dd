//! Whether the jets of an event are those that a weight belongs to.

use triskelia_antenna::Sectors;

use super::Choices;
use super::given::Given;
use super::stream::named;
use crate::{Failure, lambda};

impl Given {
    /// The mapping and the sectors on which the flags and its record agree, or else the `usual` ones.
    pub(super) fn agreed(
        &self,
        choices: &Choices,
        usual: &str,
    ) -> Result<(String, Sectors), Failure> {
        let stated = [
            ("the command line", choices.lambda.as_deref()),
            ("the event", self.lambda.as_deref()),
        ];
        let mapping = match stated {
            [(_, None), (_, None)] => usual.to_owned(),
            _ => lambda::on_one_line(lambda::agreed(&stated)?),
        };
        match (choices.sectors, self.sectors) {
            (Some(asked), Some(made)) if asked != made => Err(Failure::input(format!(
                "its jets were made with {made}, but the command line has {asked}: give every step \
                 the same"
            ))),
            (asked, made) => Ok((mapping, asked.or(made).unwrap_or_default())),
        }
    }

    /// Whether all of so many `jets` had a part in the sectors that made them, as far as it says.
    pub(super) fn do_all_compete(&self, jets: usize) -> bool {
        let competing = self.exact.as_ref().and_then(|point| point.reading.competing.as_ref());
        competing.is_none_or(|legs| legs.len() + 2 == jets)
    }

    /// Refuses a point of plain `cluster` whose sectors are not all those of the engine's process.
    pub(super) fn refuse_fewer_sectors(
        &self,
        jets: usize,
        has_hadrons: bool,
    ) -> Result<(), Failure> {
        let cause = match self.sectors {
            Some(_) if has_hadrons && !self.protojets.is_empty() => "without the beams' antennae",
            _ if !self.do_all_compete(jets) => "among only some of its partons",
            _ => return Ok(()),
        };
        Err(Failure::input(format!("its jets were made {cause}: make them with cluster --process")))
    }

    /// Refuses the engine's jets for the series, if their mapping may tell two jets apart. The
    /// engine takes it both ways, and the series only with the earlier jet as a.
    pub(super) fn refuse_two_way_mapping(&self) -> Result<(), Failure> {
        let mapping = self.lambda.as_deref().filter(|_| self.protojets.is_empty());
        let is_formula = |text: &&str| {
            !lambda::same(text, lambda::SYMMETRIC)
                && lambda::parse(text).is_ok_and(|it| it.expression().is_some())
        };
        mapping.filter(is_formula).map_or(Ok(()), |mapping| {
            let cause = format!(
                "its jets were made with lambda = {mapping} taken both ways, as only a name does: \
                 weigh them with one such as 'a > j j j'"
            );
            Err(named(Failure::input(cause), &self.label))
        })
    }
}

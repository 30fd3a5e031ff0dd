//! One prediction from several that differ only in their seeds.

use itertools::Itertools;
use triskelia_sampling::Evidence;

use super::{Prediction, Rate, Spectrum, Tally};
use crate::{Covariance, Pool, ReportError};

impl Prediction {
    /// The mean of `runs` by their numbers of events. Each comes with a name for messages, such as
    /// its file's.
    ///
    /// Each scale and each member is averaged before the bands are taken. The result does not
    /// depend on the order of the runs. It is normalised, or at another coupling, if they all are.
    pub fn merge<'a>(
        runs: impl IntoIterator<Item = (&'a str, &'a Self)>,
    ) -> Result<Self, ReportError> {
        let Pool { runs, seeds, events } = Pool::new(
            runs,
            |run| (&run.tally.seeds, run.tally.events),
            |one, other| one.tally.difference(&other.tally),
        )
        .map_err(ReportError::Run)?;
        let tallies = || runs.iter().map(|&(share, run)| (share, &run.tally));
        let mean = |of: &dyn Fn(&Tally) -> Option<&Rate>| {
            let rates = tallies().map(|(share, tally)| Some((share, of(tally)?)));
            rates.collect::<Option<Vec<_>>>().map(|rates| Rate::mean(&rates))
        };
        let spectrum = |(index, first): (usize, &Spectrum)| Spectrum {
            rates: (0..first.rates.len())
                .filter_map(|bin| mean(&|tally| tally.spectra[index].rates.get(bin)))
                .collect(),
            covariance: Covariance::of_sum(
                tallies().map(|(share, tally)| (share, tally.spectra[index].covariance.as_ref())),
            ),
            ..first.clone()
        };
        let first = &runs[0].1.tally;
        let mut tally = Tally {
            seeds,
            events,
            total: mean(&|tally| tally.total.as_ref()),
            denominator: mean(&|tally| tally.denominator.as_ref()),
            spectra: first.spectra.iter().enumerate().map(spectrum).collect(),
            shares: Vec::new(),
            counts: Vec::new(),
            ..first.clone()
        };
        let whole = tally.highest_total();
        for (share, one) in tallies() {
            let weight =
                if whole.abs() > 1e-100 { share * one.highest_total() / whole } else { share };
            for (name, part) in &one.shares {
                *entry(&mut tally.shares, name) += weight * part;
            }
            for (name, count) in &one.counts {
                let sum = entry(&mut tally.counts, name);
                *sum = sum.saturating_add(*count);
            }
        }
        let versions = runs.iter().flat_map(|(_, run)| run.versions.clone()).sorted().dedup();
        let view = runs.iter().map(|(_, run)| run.view).all_equal_value().unwrap_or_default();
        Self::checked(versions.collect(), tally, view)
    }
}

fn entry<'a, T: Default>(pairs: &'a mut Vec<(String, T)>, name: &str) -> &'a mut T {
    let index = pairs.iter().position(|(own, _)| own == name).unwrap_or_else(|| {
        pairs.push((name.to_owned(), T::default()));
        pairs.len() - 1
    });
    &mut pairs[index].1
}

impl Rate {
    fn mean(rates: &[(f64, &Self)]) -> Self {
        let sum = |term: &dyn Fn(f64, &Self) -> f64| -> f64 {
            rates.iter().map(|&(share, rate)| term(share, rate)).sum()
        };
        let list = |of: fn(&Self) -> &Vec<f64>| {
            (0..of(rates[0].1).len()).map(|n| sum(&|share, rate| share * of(rate)[n])).collect()
        };
        let error = |of: fn(&Self) -> f64| sum(&|share, rate| (share * of(rate)).powi(2)).sqrt();
        let evidence = rates.iter().try_fold(Evidence::default(), |mut sum, &(share, rate)| {
            sum.add(&rate.evidence?, share);
            Some(sum)
        });
        let doubt = |(_, rate): &(f64, &Self)| match evidence {
            Some(_) => rate.doubt.clone(),
            None => rate.verdict(),
        };
        Self {
            lo: list(|rate| &rate.lo),
            nlo: list(|rate| &rate.nlo),
            lo_error: error(|rate| rate.lo_error),
            nlo_error: error(|rate| rate.nlo_error),
            covariance: sum(&|share, rate| share * share * rate.covariance),
            lo_members: list(|rate| &rate.lo_members),
            nlo_members: list(|rate| &rate.nlo_members),
            evidence,
            doubt: rates.iter().find_map(doubt),
        }
    }
}

impl Tally {
    fn highest_total(&self) -> f64 {
        self.total.as_ref().map_or(0.0, |total| *total.nlo.first().unwrap_or(&total.lo[0]))
    }

    /// The first thing that keeps two runs apart.
    fn difference(&self, other: &Self) -> Option<String> {
        if self.process != other.process {
            return Some(format!("one is of {} and the other of {}", self.process, other.process));
        }
        for (name, _) in self.settings.iter().chain(&other.settings) {
            let [one, two] = [self, other].map(|tally| {
                let value = tally.settings.iter().find(|(own, _)| own == name);
                value.map_or(format!("no {name}"), |(_, value)| format!("{name} {value}"))
            });
            if one != two {
                return Some(format!("one has {one} and the other {two}"));
            }
        }
        let denominator = |tally: &Self| tally.denominator.as_ref().map(|it| it.lo_members.len());
        let differences = [
            ("orders", self.orders() != other.orders()),
            ("units", self.unit != other.unit),
            ("scales", self.scales != other.scales),
            ("couplings", self.running != other.running),
            ("PDF errors", self.pdf_rule != other.pdf_rule || self.members() != other.members()),
            ("totals", self.total.is_some() != other.total.is_some()),
            ("denominators", denominator(self) != denominator(other)),
        ];
        if let Some((what, _)) = differences.iter().find(|(_, differ)| *differ) {
            return Some(format!("they have different {what}"));
        }
        let (count, other_count) = (self.spectra.len(), other.spectra.len());
        if count != other_count {
            return Some(format!("one has {count} observables and the other {other_count}"));
        }
        self.spectra.iter().zip(&other.spectra).find_map(|(one, other)| {
            let (name, other_name) = (&one.observable, &other.observable);
            if name != other_name {
                Some(format!("one has {name} where the other has {other_name}"))
            } else if one.edges != other.edges || one.binning != other.binning {
                Some(format!("they have different bins of {name}"))
            } else {
                (one.reference != other.reference)
                    .then(|| format!("they have different data for {name}"))
            }
        })
    }
}

//! Hands the facts of a predicate that has a shape to its algorithm, and what follows back to the database.

use super::equivalence::Classes;
use super::model::Model;
use super::transitive::Graph;
use crate::budget::Exhausted;
use crate::engine::compile::Shape;
use crate::engine::store::{Database, IndexId, Listing, Meter, Partition, Table, Universe};

pub(super) enum Special {
    Graph(Box<Graph>),
    Classes {
        classes: Box<Classes>,
        /// The primary index of the labels, if joins read them while they change.
        labels: Option<IndexId>,
    },
    /// With the primary index.
    Choice(IndexId),
}

impl Special {
    /// The algorithm for a predicate, if it has one. The stated facts are in it, and are no news.
    pub(super) fn new(predicate: usize, is_read: bool, model: &mut Model<'_>) -> Result<Option<Self>, Exhausted> {
        let Model {
            universe,
            database,
            meter,
            ..
        } = model;
        let (shape, is_recorded) = (&model.program.predicates[predicate].shape, !model.traces.is_empty());
        if matches!(shape, Shape::Plain) {
            return Ok(None);
        }
        let (stated, primary) = (database.take(predicate), database.primary_index(predicate));
        let mut special = match shape {
            Shape::Transitive(_) => Self::Graph(Graph::new(predicate, is_recorded, database).into()),
            Shape::Equivalence(laws) => {
                let classes = Box::new(Classes::new(&laws.congruences, is_recorded, universe, meter)?);
                database.space.charge(classes.bytes());
                Self::Classes { classes, labels: None }
            }
            Shape::Choice | Shape::Plain => Self::Choice(primary),
        };
        database.prepare(meter)?;
        if let Some(mut facts) = stated {
            let round = database.space.next_round();
            special.add((primary, &mut facts), round, universe, database, meter)?;
            if let Some(trace) = model.traces.get_mut(predicate) {
                trace.stated_round = Some(round);
            }
        }
        special.close(database, meter)?;
        match (&mut special, model.program.labels(predicate)) {
            (Self::Graph(graph), _) if is_read => {
                graph.is_read = true;
                // The round of the stated facts is over, even if there were none.
                let first = database.space.next_round() + 1;
                model
                    .traces
                    .get_mut(predicate)
                    .into_iter()
                    .for_each(|trace| trace.first_timed_round = Some(first));
            }
            (Self::Classes { classes, labels }, Some(predicate)) if is_read => {
                database.give(predicate, classes.labels());
                *labels = Some(database.primary_index(predicate));
            }
            _ => {}
        }
        Ok(Some(special))
    }

    /// Takes `facts`, which are laid out as `index`. Returns the predicate that has its first news by this, if any.
    pub(super) fn add(
        &mut self,
        (index, facts): (IndexId, &mut Table),
        round: u32,
        universe: &Universe<'_>,
        database: &mut Database,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Exhausted> {
        let source = match *self {
            Self::Classes {
                labels: Some(other), ..
            }
            | Self::Choice(other) => other,
            _ => index,
        };
        let predicate = database.predicate(source);
        let had_news = database.news_of(predicate).is_some();
        if !matches!(self, Self::Graph(_) | Self::Classes { labels: None, .. }) {
            database.require(source);
            database.prepare(meter)?;
        }
        let mut fresh = database.layout(source).table(&database.space);
        match self {
            Self::Graph(graph) => graph.add((index, facts), round, database, meter)?,
            Self::Classes { classes, labels } => {
                for (key, row) in facts.sorted_groups() {
                    row.iter()
                        .try_for_each(|value| classes.link([key[0], value], round, universe, meter))?;
                }
                for term in classes.renamed.drain(..).filter(|_| labels.is_some()) {
                    fresh.insert(&[term], classes.class[term as usize]);
                }
            }
            Self::Choice(_) => {
                let (table, layout) = (&*facts, database.layout(index));
                Listing { table, layout }.for_each(|fact| {
                    let (key, value) = fact.split_at(fact.len() - 1);
                    if database.tables[source].row(key).is_empty()
                        && database.news[source].row(key).is_empty()
                        && fresh.row(key).is_empty()
                    {
                        fresh.insert(key, value[0]);
                    }
                });
            }
        }
        facts.clear();
        if !fresh.is_empty() {
            database.announce(source, &mut fresh);
        }
        Ok((!had_news && database.news_of(predicate).is_some()).then_some(predicate))
    }

    /// Ends a round in which it has taken facts. Says whether that gives its predicate news.
    pub(super) fn close(&mut self, database: &mut Database, meter: &mut Meter) -> Result<bool, Exhausted> {
        match self {
            Self::Graph(graph) => graph.close(database, meter),
            Self::Classes { .. } | Self::Choice(_) => Ok(false),
        }
    }

    /// The indexes that it keeps up by itself.
    pub(super) fn indexes(&self) -> &[IndexId] {
        match self {
            Self::Graph(graph) => &graph.indexes,
            Self::Classes { .. } | Self::Choice(_) => &[],
        }
    }

    pub(super) fn finish(self, predicate: usize, model: &mut Model<'_>) {
        let (trace, database) = (model.traces.get_mut(predicate), &mut model.database);
        match self {
            Self::Graph(graph) => trace
                .into_iter()
                .zip(graph.edges.recorded)
                .for_each(|(trace, all)| trace.edges = all),
            Self::Classes { classes, labels } => {
                if let (None, Some(labels)) = (labels, model.program.labels(predicate)) {
                    database.give(labels, classes.labels());
                }
                database.space.refund(classes.bytes());
                model
                    .partitions
                    .insert(predicate, Partition::new(classes.class, &database.space));
                trace
                    .into_iter()
                    .zip(classes.links)
                    .for_each(|(trace, all)| trace.links = all);
            }
            Self::Choice(_) => {}
        }
    }
}

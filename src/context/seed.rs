//! Where a run's random values come from.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

/// What a random value is known by, from one run of a pattern to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Draw {
    /// The label that the template gave it.
    Named(String),
    /// Its template, and how many texts that drew before it.
    Nth(String, usize),
    /// All the numbers and choices of a template. They cannot be told from the text around them.
    Choices(String),
}

pub type RandomValues = BTreeMap<Draw, String>;

/// Two runs with the same seed get the same random values. It can make passwords, so it is never
/// stored or shown. The default seed is no secret, and its values are for comparing only.
#[derive(Clone, Default)]
pub struct Seed {
    pub key: [u8; 32],
    /// The values of a past run, which take the place of new ones.
    known: Arc<RandomValues>,
    /// Shared with its clones.
    drawn: Arc<Mutex<RandomValues>>,
}

impl Seed {
    pub fn random() -> Result<Self> {
        let mut seed = Self::default();
        getrandom::fill(&mut seed.key)
            .map_err(|error| Error::failed(format!("cannot get random numbers: {error}")))?;
        Ok(seed)
    }

    /// An independent seed, which is the same whenever `label` is.
    pub fn derive(&self, label: &str) -> Self {
        let digest = Sha256::new().chain_update(self.key).chain_update(label);
        Self {
            key: digest.finalize().into(),
            ..Self::default()
        }
    }

    /// The same seed with nothing drawn yet.
    pub fn anew(&self) -> Self {
        Self {
            drawn: Arc::default(),
            ..self.clone()
        }
    }

    /// The same seed with nothing drawn yet, which gives `known` values where it has them.
    pub fn with_values(&self, known: &RandomValues) -> Self {
        Self {
            key: self.key,
            known: Arc::new(known.clone()),
            drawn: Arc::default(),
        }
    }

    /// The value for `draw`, which is `fresh` unless a past run's is known.
    pub fn draw(&self, draw: Draw, fresh: String) -> String {
        let known = self.known.get(&draw).filter(|it| it.len() == fresh.len());
        let value = known.cloned().unwrap_or(fresh);
        self.drawn().insert(draw, value.clone());
        value
    }

    pub fn drawn(&self) -> MutexGuard<'_, RandomValues> {
        self.drawn.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

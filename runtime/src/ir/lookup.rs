//! Functions from bytes to bytes, in the forms that vector shuffles can compute.

/// How many entries one shuffle of the narrowest vectors can choose from.
pub(crate) const ROW: usize = 16;

/// A function from bytes to bytes. What it gives for a key that it was not built with is unspecified.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Lookup {
    pub entries: [u8; 256],
    /// A power of two, at least [`ROW`], at which the entries repeat. Short periods need fewer shuffles.
    pub period: usize,
    /// A shorter way to the same values, if the period is long.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub exceptions: Option<Exceptions>,
}

/// For each value of a key's low four bits: the usual entry, and one key with another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exceptions {
    pub usual: [u8; ROW],
    pub keys: [u8; ROW],
    pub entries: [u8; ROW],
}

impl Lookup {
    /// The lookup with the shortest period that maps each key to its value.
    pub fn new(pairs: impl IntoIterator<Item = (usize, u8)>) -> Lookup {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let mut period = ROW;
        loop {
            let mut entries = [None; 256];
            if pairs
                .iter()
                .all(|&(key, value)| *entries[key % period].get_or_insert(value) == value)
            {
                return Lookup {
                    entries: std::array::from_fn(|key| entries[key % period].unwrap_or(0)),
                    period,
                    exceptions: (period > ROW).then(|| Exceptions::new(&pairs)).flatten(),
                };
            }
            period *= 2;
        }
    }

    pub fn get(&self, key: u8) -> u8 {
        self.entries[usize::from(key)]
    }
}

impl Exceptions {
    fn new(pairs: &[(usize, u8)]) -> Option<Exceptions> {
        let mut exceptions = Exceptions::default();
        for column in 0..ROW {
            let pairs = pairs.iter().filter(|(key, _)| key % ROW == column);
            let unlike = |usual: u8| pairs.clone().filter(move |pair| pair.1 != usual);
            let Some(&first) = pairs.clone().next() else {
                continue;
            };
            let mut candidates = pairs.clone().take(2).map(|pair| pair.1);
            let usual = candidates.find(|&usual| unlike(usual).count() <= 1)?;
            let (key, entry) = unlike(usual).next().copied().unwrap_or(first);
            exceptions.usual[column] = usual;
            (exceptions.keys[column], exceptions.entries[column]) = (key as u8, entry);
        }
        Some(exceptions)
    }
}

//! The size of an expansion, which is known without building it.

/// How much some FORMAT comes to when it is flattened. Each count stops at its greatest value.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    /// The length of its text in bytes, with 1 for each of its `bodies`.
    pub(crate) size: u64,
    pub(crate) tokens: u32,
    /// How many calls in it give something, and how many calls and bodies together.
    pub(crate) frames: u32,
    pub(crate) visits: u32,
    /// How often it holds [`ExpansionId::BODY`].
    pub(crate) bodies: u32,
}

impl Extent {
    pub(super) fn of_token(size: u64) -> Extent {
        Extent {
            size,
            tokens: 1,
            ..Extent::default()
        }
    }

    /// The extent of this followed by `times` copies of `other`.
    #[inline]
    pub(super) fn plus(self, times: u32, other: Extent) -> Extent {
        let add = |own: u32, other: u32| own.saturating_add(other.saturating_mul(times));
        Extent {
            size: self
                .size
                .saturating_add(other.size.saturating_mul(times.into())),
            tokens: add(self.tokens, other.tokens),
            frames: add(self.frames, other.frames),
            visits: add(self.visits, other.visits),
            bodies: add(self.bodies, other.bodies),
        }
    }

    /// The extent of this with `body` in the place of each of its bodies.
    pub(super) fn with_body(self, body: Extent) -> Extent {
        let size = self.size.saturating_sub(self.bodies.into());
        Extent {
            size,
            bodies: 0,
            ..self
        }
        .plus(self.bodies, body)
    }

    /// The extent of a piece that refers to this, and begins so many `frames` itself.
    pub(super) fn visited(self, frames: u32) -> Extent {
        self.plus(
            (self.size > 0).into(),
            Extent {
                frames,
                visits: 1,
                ..Extent::default()
            },
        )
    }
}

//! Every weight of the ranking. `examples/fit` fits them to questions: see CONTRIBUTING.md.

/// Declares a group of weights with their fitted values, and lets a tool treat it as a vector.
macro_rules! weights {
    ($(#[$about:meta])* $group:ident { $($(#[$doc:meta])* $name:ident = $value:expr,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $group {
            $($(#[$doc])* pub $name: f32,)*
        }

        impl $group {
            const FITTED: Self = Self { $($name: $value,)* };
            pub const COUNT: usize = [$(stringify!($name),)*].len();

            pub fn values(&self) -> [f32; Self::COUNT] {
                [$(self.$name,)*]
            }

            pub fn named_mut(&mut self) -> [(&'static str, &mut f32); Self::COUNT] {
                [$((stringify!($name), &mut self.$name),)*]
            }
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    pub terms: TermWeights,
    pub mixture: Mixture,
    pub signals: Signals,
    pub entries: EntryWeights,
}

impl Weights {
    pub const FITTED: Self = Self {
        terms: TermWeights::FITTED,
        mixture: Mixture::FITTED,
        signals: Signals::FITTED,
        entries: EntryWeights::FITTED,
    };
}

weights! {
    /// What the terms of a query count for, where a plain word counts 1.
    TermWeights {
        /// `verify` in `--no-verify`.
        part = 0.4,
        /// `read-only` beside its words, which pages may as well write apart.
        hyphenated = 0.35,
        /// A word such as `get` or `something`.
        vague = 0.5,
        /// A remark in parentheses.
        remark = 0.6,
        /// `file` in `filesystem`.
        half = 0.6,
        /// A use of `directory`, as a use of `folder`.
        synonym = 0.25,
        /// A use of `syscall`, as a use of both words of `system call`.
        phrase_synonym = 0.6,
        /// `syscall` as a term of its own, beside `system call`.
        word_for_phrase = 0.4,
        /// How much less each later term weighs, because a query starts with what matters most.
        fading = 0.06,
    }
}

weights! {
    /// The language model of `likelihood.rs`. The passage, the summary and the text divide their
    /// shares by their numbers of words.
    Mixture {
        from_passage = 0.3,
        from_tag = 0.03,
        /// A tag that holds an identifier, such as `O_NONBLOCK`, defines it, so it weighs far more.
        identifier_from_tag = 1.0,
        from_summary = 0.2,
        from_text = 0.2,
        from_opening = 0.0013,
        from_name = 0.0033,
        from_background = 0.0044,
        /// Smoothing: words that are added to the length of a passage or summary, so that it does
        /// not win just by being short.
        spare_words = 3.0,
        /// The same for a page's whole text.
        spare_text_words = 100.0,
        /// At 1 a word's background probability goes by its number of uses, and at 0 by its number
        /// of pages.
        repetition_power = 0.35,
        /// How likely a paragraph or other entry is to be meant, beside an option.
        non_option = 0.55,
        /// The same for a passage under a heading such as COPYRIGHT.
        aside = 0.1,
    }
}

weights! {
    /// What is measured of a page, or the weight of each measure. A page's score is the sum of
    /// their products.
    ///
    /// A *coverage* is the share of the query's terms that something has, with rare terms counting
    /// for more. Signals overlap, so one weight says little by itself.
    Signals {
        /// The log-likelihood of the query under the page as a whole.
        page_likelihood = 1.01,
        /// What the page's passages add to that.
        passage_likelihood = 0.691,
        /// Those two for each term, which matters more in a short query.
        mean_likelihood = 0.992,
        /// BM25 on the text, as a share of the highest possible.
        bm25 = 1.04,
        page_coverage = -0.396,
        /// The same without synonyms.
        literal_coverage = 0.767,
        /// The coverage of the best passage.
        passage_coverage = 0.961,
        /// The coverage of the best option, together with the name and summary.
        option_coverage = 0.767,
        /// The coverage of the best tag or heading.
        tag_coverage = -0.987,
        opening_coverage = 0.163,
        summary_coverage = -0.519,
        /// The share of the summary's words that are in the query.
        summary_precision = -0.373,
        /// The summary has the first term, which is often the verb.
        summary_has_first = 0.251,
        /// The coverage of the words of all names in NAME.
        name_coverage = 0.179,
        /// The coverage of whole names, which the query may write as several words.
        whole_name_coverage = -0.232,
        /// The coverage of the name, summary and opening together.
        purpose_coverage = 0.72,
        /// The coverage of the first clauses of entries, such as error messages, that the query has whole.
        lead_coverage = 1.17,
        /// One of those is the whole query.
        is_lead = 1.61,
        /// One of the names is the whole query.
        is_named = 1.47,

        /// The logarithm of the number of pages that refer to this one.
        citations = 0.0521,
        /// The logarithms of the page's sizes.
        passages = -0.192,
        words = -0.443,
        name_words = -0.725,
        name_length = -0.607,

        /// Section 1, 6 or 8.
        command = -1.68,
        /// Section 2.
        system_call = -1.87,
        /// Section 3.
        library = -1.0,
        /// Section 7.
        overview = -0.0894,
        /// A section such as 3perl.
        subsection = -1.35,
        /// The query's length, for a command: a whole sentence mostly asks for one.
        command_for_sentence = 0.413,
        /// The pairs of a section and what the query asks for: see `intent.rs`.
        command_for_task = 1.61,
        command_for_identifier = -3.48,
        function_for_c = 4.53,
        function_for_message = 1.35,
        format_for_setting = 1.23,
        overview_for_concept = 0.919,

        /// `purpose_coverage`, `citations` and `name_coverage` again, if the query asks how to do something.
        purpose_for_task = 0.465,
        citations_for_task = 0.355,
        name_for_task = -1.95,

        /// The rest are known only for the pages that are read: see `reading.rs`. A passage has all
        /// the words as they stand in the query.
        phrase_in_text = 0.336,
        phrase_in_summary = 0.482,
        /// The share of the query's neighbouring words that are neighbours in a passage.
        pairs_in_text = 1.38,
        pairs_in_summary = 0.33,
        /// A tag or heading has all the words: the share of it that they make up.
        defines = 2.02,
        /// A tag has the query's identifier, letter for letter.
        defines_identifier = 0.577,
        /// The share of the words of the page's own name that are in the query.
        name_precision = 0.359,
        /// A word of the query is the page's own name, letter for letter.
        name_is_typed = -0.0684,
        /// The logarithm of how many of the likeliest pages refer to this one.
        peer_citations = 0.654,
        /// The same for the very likeliest.
        leader_citations = 0.625,
        /// The logarithm of how many of the likeliest pages are its subpages, as git-log is git's,
        /// unless the query is its name. They all refer to it, but one of them is the answer.
        subpages = -0.573,
    }
}

weights! {
    /// The ranking within one page, in `within.rs`.
    EntryWeights {
        /// How many uses in the text a word in the tag is worth.
        tag_count = 2.0,
        /// The extra count of a text's first words, which say what the entry is for.
        opening_count = 1.0,
        /// After this many words the extra count has halved.
        opening_words = 12.0,
        /// BM25's k1: the count at which a term has half of its full weight.
        half_count = 1.2,
        /// BM25's b: how much a long passage is penalized, from 0 to 1.
        length_effect = 0.6,
        usual_words = 30.0,
        /// A word of the page's summary describes the whole command, and says less about which
        /// option is meant.
        summary_word = 0.6,
        /// The bonus for two terms that follow each other both in the query and in the text.
        pair_bonus = 0.3,
        /// The bonus for the share of a tag's words that are in the query.
        tag_share_bonus = 0.3,
        /// An option with a one-letter form, which the commonest options have. Others count 1.
        short_option = 1.15,
        other_entry = 0.6,
        prose = 0.4,
    }
}

impl Signals {
    pub fn score(&self, weights: &Self) -> f32 {
        self.values().iter().zip(weights.values()).map(|(value, weight)| value * weight).sum()
    }
}

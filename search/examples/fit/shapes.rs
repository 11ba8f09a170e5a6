//! Tuning the weights that the signals themselves depend on, by one round of coordinate descent.
//! Each trial has to search for every question again.

use rman_search::{Index, Mixture, TermWeights, Weights};

use crate::questions::Question;
use crate::regression::HOPELESS;

const FACTORS: [f32; 2] = [1.6, 1.0 / 1.6];
/// A smaller gain is likelier to be noise than to hold for other questions.
const LEAST_GAIN: f32 = 0.003;
const DEPTH: usize = 30;

pub fn tune(mut weights: Weights, index: &Index, questions: &[Question]) -> Weights {
    let mut least = loss(weights, index, questions);
    for number in 0..TermWeights::COUNT + Mixture::COUNT {
        for factor in FACTORS {
            let mut trial = weights;
            let mut all = trial.terms.named_mut().into_iter().chain(trial.mixture.named_mut());
            let Some((name, value)) = all.nth(number) else { break };
            *value *= factor;
            let value = *value;
            drop(all);
            let own = loss(trial, index, questions);
            eprintln!("{name} = {value}: the loss changes by {:+.4}", own - least);
            if own < least - LEAST_GAIN {
                (weights, least) = (trial, own);
                break;
            }
        }
    }
    weights
}

fn loss(weights: Weights, index: &Index, questions: &[Question]) -> f32 {
    let of_one = |question: &Question| {
        let (_, right) = question.example(index, weights, DEPTH).chances(&weights.signals.values());
        -question.weight * (right + HOPELESS).ln()
    };
    questions.iter().map(of_one).sum::<f32>() / questions.iter().map(|own| own.weight).sum::<f32>()
}

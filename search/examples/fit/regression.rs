//! Fitting the weights of the signals, by softmax regression: the weights make it likeliest that a
//! page drawn in proportion to `exp(score)` is a right one.

use rman_search::Signals;

type Vector = [f32; Signals::COUNT];

/// The L2 penalty, which keeps a signal that few questions have from getting a large weight.
const PENALTY: f32 = 0.0005;
const STEPS: usize = 150;
/// Adam's step, and the decay of its two averages.
const RATE: f32 = 0.1;
const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.99;

/// The pages that were found for a question: the signals of each, and whether it is right.
pub struct Example {
    pub pages: Vec<(Vector, bool)>,
    pub weight: f32,
}

impl Example {
    /// The probability of each page, and that of the right ones together.
    pub fn chances(&self, weights: &Vector) -> (Vec<f32>, f32) {
        let score = |values: &Vector| values.iter().zip(weights).map(|(a, b)| a * b).sum::<f32>();
        let mut chances: Vec<_> = self.pages.iter().map(|(values, _)| score(values)).collect();
        let most = chances.iter().copied().fold(f32::MIN, f32::max);
        chances.iter_mut().for_each(|own| *own = (*own - most).exp());
        let all: f32 = chances.iter().sum();
        chances.iter_mut().for_each(|own| *own /= all);
        let right =
            chances.iter().zip(&self.pages).filter(|(_, page)| page.1).map(|own| own.0).sum();
        (chances, right)
    }
}

/// A right page that is less likely than this is out of reach, or wrongly labelled. Adding it to
/// the probability keeps such questions from pulling at the weights.
pub const HOPELESS: f32 = 0.01;

/// Starts from zero, so that nothing is left of the weights that were fitted to all questions.
pub fn fit(examples: &[&Example]) -> Signals {
    let [mut weights, mut mean, mut square] = [[0.0; Signals::COUNT]; 3];
    for step in 1..=STEPS {
        let slope = gradient(examples, &weights);
        let rate = RATE * (1.0 - step as f32 / STEPS as f32).sqrt();
        for (number, weight) in weights.iter_mut().enumerate() {
            let slope = slope[number] + PENALTY * *weight;
            mean[number] += (1.0 - MEAN_DECAY) * (slope - mean[number]);
            square[number] += (1.0 - SQUARE_DECAY) * (slope * slope - square[number]);
            *weight -= rate * mean[number] / (square[number].sqrt() + 1e-8);
        }
    }
    let mut signals = Signals::default();
    signals.named_mut().into_iter().zip(weights).for_each(|((_, own), weight)| *own = weight);
    signals
}

/// The gradient of the mean of `-ln(HOPELESS + the probability of the right pages)`.
fn gradient(examples: &[&Example], weights: &Vector) -> Vector {
    let all: f32 = examples.iter().map(|example| example.weight).sum();
    let mut gradient = [0.0; Signals::COUNT];
    for example in examples {
        let (chances, right) = example.chances(weights);
        for ((values, is_right), chance) in example.pages.iter().zip(chances) {
            let pull = chance * (right - f32::from(*is_right)) / (right + HOPELESS);
            let pull = pull * example.weight / all;
            gradient.iter_mut().zip(values).for_each(|(sum, value)| *sum += pull * value);
        }
    }
    gradient
}

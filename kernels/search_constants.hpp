#pragma once

namespace nodeveil {

/// Every tuned number of the low-rank search. They change how soon a bracket closes, and never
/// what a certificate proves. `bench/ablation` moves each one, or switches its device off.
struct SearchConstants {
  // The game.

  /// The step of the testers' mix, which every undecided node answers at once.
  float mix_step = 0.35F;
  /// How much of its last change a gradient is carried on by. Plain steps circle a saddle point.
  float extrapolation = 0.8F;
  /// Added to a row's summed squared changes of gradient, so that its step stays finite.
  float least_variation = 0.01F;
  /// At sweep k the mean moves by this share over k, so it follows the latest sweeps.
  float averaging = 8;
  /// The least stake of a tester at a node, and the least share that scales the mix's step. Without
  /// it, a tester's threat to a removed node would freeze.
  float least_stake = 0.02F;
  /// A node this many tolerances above both the expected and the median degree is a hub. It starts
  /// removed, and its steps shrink with its rows, whose right size goes as 1 over its excess. With
  /// smaller rows, a tester that has little of the mix could not deter the remover. With larger
  /// ones, a narrow gap closes late.
  float hub_excess = 6;
  /// The gradient along a generic direction, which lets an undecided row leave the first axis.
  float push = 0.02F;

  /// A lower bound tries the testers hedged in so many equal steps, from wholly down to not at all.
  /// On a dense block, their rows' differences are noise at first, and come to matter later.
  unsigned hedge_steps = 2;

  // A best reply.

  /// How far an undecided row is moved at random, so that it can leave a saddle point.
  float shake = 0.3F;
  /// How much of its last move a row repeats at first. It rises, since the slowest modes last.
  float momentum = 0.6F;
  /// A row's damping shrinks by this factor in each sweep where it does not swing back.
  float damping_decay = 0.95F;
  /// The share of the estimated spectral gap that is left as a margin for Lanczos's error.
  float spectral_margin = 0.2F;
  /// A hint is given up if Lanczos needs more steps than this for each sweep so far. The test would
  /// take about twice as many, and each of its steps costs about a sweep.
  unsigned lanczos_steps_a_sweep = 2;

  // When to certify.

  /// Sweeps in a round. Fewer would say too little about a new candidate.
  unsigned round_sweeps = 8;
  /// After a failed attempt, the play grows by this factor, so that attempts cost a fixed share.
  float attempt_growth = 1.4F;
  /// The rank doubles if the gap, last halved at sweep k, has not halved by sweep 1.5 k plus this.
  /// It is for the least rank, and grows with the rank, as a sweep's cost does.
  unsigned patience = 60;
  /// The first two floors lie this many noise scales beyond the flat bottom of the score. Nearer
  /// ones carry better to the minimum, and farther ones have one tester alone, which is quicker.
  float survey_reach = 8;
  /// While a floor falls outwards, the next lies this many times as far. Otherwise the
  /// sampler would work its way in from the ends of the range, a candidate at a time.
  float survey_growth = 3;
  /// A game starts from an earlier one whose score can differ by at most this share of the nodes.
  float warm_reach = 0.05F;
};

}  // namespace nodeveil

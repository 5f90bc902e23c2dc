#pragma once

#include <cmath>
#include <cstdint>

#include "elementwise/held_hubs.hpp"

// One node's turn in the spectral game. With C = B / tolerance and the testers' shares p+ and p-,
// the remover pays
//
//   sum x / 2 + sum over both signs of p+- (+-<C o Z, W+-> - z . (1 - w+-)) / 2.
//
// A strategy gives node i the row (e + v_i) / 2, where e is the first axis and |v_i| <= 1. The
// product of two rows is their moment, and a row's first entry is how far its node is kept.
//
// A `Row` is a vector of floats, held as the back end likes. It has +, a scalar *, `dot`,
// `first()`, `off_axis()`, and `Row::on_axis(length)`.
//
// The rates and dampings below come from a random search on generated graphs, clean and under each
// attack. They change how soon the play settles, and never what a certificate proves.

namespace nodeveil {

/// What a sweep adds up over the nodes.
struct GameTotals {
  double removed = 0;
  double first_earning = 0;
  double second_earning = 0;
  double regret = 0;          ///< What the nodes' best replies would gain, one by one.
  double smoothing_cost = 0;  ///< What smoothing adds to the gap.
  double level_cost = 0;      ///< The same for holding the hubs at a level,
  double row_cost = 0;        ///< and for dictating their rows.

  NODEVEIL_PORTABLE void add(const GameTotals& other, double weight = 1) {
    removed += weight * other.removed;
    first_earning += weight * other.first_earning;
    second_earning += weight * other.second_earning;
    regret += weight * other.regret;
    smoothing_cost += weight * other.smoothing_cost;
    level_cost += weight * other.level_cost;
    row_cost += weight * other.row_cost;
  }
};

/// Sums over the sweeps since the host last cleared them.
struct GameWindow {
  double sweeps = 0;
  double share = 0;
  GameTotals totals = {};
};

/// A game's scalars, which stay in the back end's memory.
struct GameControl {
  double nodes = 0;
  double density = 0;
  double scale = 0;  ///< 1 / tolerance
  double share = 0.5;
  double settled_share = 0.5;
  double gain = 0;
  double last_lead = 0;
  double sweeps = 0;
  double streak = 0;  ///< Sweeps since the lead changed sign.
  double last_streak = 0;
  double peak = 0;  ///< Of the lead, in this streak.
  double smoothing = 0;
  double mean_rate = 0;  ///< How fast each node's running means follow it.
  double mean_pull = 0;  ///< How hard they pull it back.
  double aim = 0;        ///< The gap that is wanted.
  double daring = 1;  ///< How fast a gain may rise, and a damping fall. Either can set off a swing.
  double negligible = 0;  ///< A kept row whose squared length off the axis is less is put on it.
  HeldHubs hubs = {};
  GameTotals last = {};
  GameWindow window = {};

  /// After each sweep: moves the mix towards the tester that earns more, and sets the smoothing.
  NODEVEIL_PORTABLE void follow(const GameTotals& totals) {
    last = totals;
    ++window.sweeps;
    window.share += share;
    window.totals.add(totals);
    // In the first sweeps the lead comes from nodes that are about to be removed in any case.
    const double lead = sweeps < 3 ? 0 : totals.first_earning - totals.second_earning;
    // The more nodes are removed, the more of them answer a change in the mix.
    const double stiffness = 1 + fmax(totals.removed - 0.9 * hubs.count, 0.0);
    // The gain falls when the lead changes sign. It rises while the lead hardly shrinks, but only
    // once that has lasted longer than the last swing did, so every steady swing dies.
    const bool held = hubs.follow(lead, settled_share, totals.level_cost, totals.row_cost, aim);
    const bool pinned = lead > 0 ? settled_share == 1 : settled_share <= hubs.least_share;
    if (held) {
      streak = 0;
    } else if (lead * last_lead < 0) {
      gain = fmax(0.739 * fmin(gain, stiffness / peak), 1e-6);
      last_streak = fmin(streak, 20.0);
      streak = peak = 0;
    } else if (++streak > 2.36 + 0.821 * last_streak && fabs(lead) > 0.9 * fabs(last_lead) &&
               !pinned && gain * fabs(lead) < stiffness) {
      gain *= 1 + 0.37 * daring;
    }
    peak = fmax(0.9 * peak, fabs(lead));
    last_lead = lead;
    const double step =
        0.113 * tanh(gain * lead / stiffness) * (1 + 3 * fmin(1.0, 1e-4 * nodes / stiffness));
    const double most = held ? hubs.least_share : 1;
    settled_share = fmin(fmax(settled_share + step, hubs.least_share), most);
    share = fmin(fmax(settled_share + 4.53 * step, hubs.least_share), most);

    // Smoothing damps the slowest swings, so it stays for as long as the aim can bear its cost.
    if (sweeps < 20 || totals.smoothing_cost > aim / 4)
      smoothing = fmax(smoothing * (1 - 0.105 / (1 + sweeps * 0.00596)), 1e-6);
    ++sweeps;
    set_schedule();
  }

  /// The a of `HeldHubs`, for a hub with this many neighbours that are no hubs.
  [[nodiscard]] NODEVEIL_PORTABLE float hub_excess(float degree) const {
    return static_cast<float>(fmax(degree - density * nodes, 0.0) * scale + 0.5);
  }

  /// Rises from 0 to 1. A game that lasts has tightly coupled nodes, which swing unless damped.
  [[nodiscard]] NODEVEIL_PORTABLE float caution() const {
    return static_cast<float>((1 - daring) * (1 - daring));
  }

  /// Each part of the play that is only there to settle it fades with the sweeps.
  NODEVEIL_PORTABLE void set_schedule() {
    mean_rate = 0.358 / (1 + sweeps * 0.00695);
    mean_pull = 0.0439 / (1 + sweeps * 0.000684);
    daring = 1 / (1 + sweeps * 0.01);
    negligible = fmin(0.1 / nodes, 1e-6) / (1 + sweeps * sweeps / 1000);
  }
};

/// What the game keeps for each node, beside its rows.
struct NodeState {
  float damping = 0;
  float first_price = 0;  ///< Each player's multiplier on |v| <= 1.
  float second_price = 0;
  float remover_price = 0;
  float first_mean = 0;  ///< Running means of how far each player has removed the node.
  float second_mean = 0;
  float remover_mean = 0;
  float hub_degree = 0;  ///< At a blatant hub, its neighbours that are none. Elsewhere 0.
  float twins = 0;       ///< The size of its clique of twins, if it is in one.
};

/// What a tester has at stake even at a removed node.
inline constexpr float least_stake = 0.0217F;
/// The least price at which a row may be put on the axis.
inline constexpr float plain_price = 0.15F;

template <class Row>
struct Reply {
  Row row;
  float price;
  float regret;
  float slack;  ///< 1 - |v|^2, before the move.
};

/// Maximises gradient . v - smoothing |v|^2 / 2 - damping |v - old v|^2 / 2, and goes a share
/// `overshoot` further. Plain best replies would circle the saddle point.
template <class Row>
NODEVEIL_PORTABLE Reply<Row> damped_reply(const Row& row, const Row& gradient, float damping,
                                          float smoothing, float overshoot, float negligible) {
  const Row old = 2.0F * row + Row::on_axis(-1);
  const float price = larger(sqrtf(dot(gradient, gradient)), smoothing);
  const Row miss = (1 / price) * gradient + -1.0F * old;
  const float short_by = 1 - dot(old, old);
  const float slack = short_by > 1e-6F ? short_by : 0;

  const Row pulled = gradient + damping * old;
  const float reach = larger(sqrtf(dot(pulled, pulled)), damping + smoothing);
  const Row moved = ((1 + overshoot) / reach) * pulled + -overshoot * old;
  const Row side = moved.off_axis();
  const float along = moved.first();
  const float across = dot(side, side);
  const float squared = across + along * along;
  const float length = larger(sqrtf(squared), 1);
  const float regret = (price * dot(miss, miss) + (price - smoothing) * slack) / 4;
  // Such a row is plain, and costs its neighbours almost nothing. A marginal node must stay free.
  if (squared > 1 - 1e-6F && along > 0 && across < negligible && price > plain_price)
    return {Row::on_axis(1), price, regret, slack};
  // Near v = -e, (1 + v_0) / 2 would lose all its digits.
  const float kept = along < 0 && squared > 1 - 1e-6F ? across / (2 * length * (length - along))
                                                      : (1 + along / length) / 2;
  return {(0.5F / length) * side + Row::on_axis(kept), price, regret, slack};
}

/// Twins have the same neighbours, and each other. By symmetry each player gives them one row, and
/// the certificate lets their independent choices repel: with s = f_0 - |f|^2, a pair's moment is
/// |f|^2 - s / (twins - 1). This is what that adds to one twin's sum of B_ij Z_ij W_ij.
template <class Row>
struct Repulsion {
  NODEVEIL_PORTABLE Repulsion(const GameControl& control, const NodeState& state, const Row& own,
                              const Row& other) {
    const auto edge = static_cast<float>(1 - control.density);
    const float length = dot(own, own);
    const float other_slack = other.first() - dot(other, other);
    const float on_slack = edge * (other_slack / (state.twins - 1) - dot(other, other));
    value = on_slack * (own.first() - length) - edge * other_slack * length;
    gradient = (-2 * (on_slack + edge * other_slack)) * own + Row::on_axis(on_slack);
  }

  float value;
  Row gradient;  ///< By the `own` row.
};

/// The testers reply first, and the remover then answers their new rows.
template <class Row>
struct NodeTurn {
  Row remover;
  Row first;
  Row second;
  Row direction;  ///< A fixed generic row. It keeps the strategies off the first axis.
  NodeState state;
  GameTotals totals = {};
  /// The testers' rows, one more move on. Facing these damps the circling, as in Chambolle and
  /// Pock's method.
  Row first_ahead = {};
  Row second_ahead = {};

  /// A field is the sum over all j of B_ij (z_i . z_j) w_j, with node i among the j.
  NODEVEIL_PORTABLE void move_testers(const GameControl& control, const Row& first_field,
                                      const Row& second_field) {
    const float own = static_cast<float>(control.density) * dot(remover, remover);
    totals.removed = 1 - remover.first();
    const Row first_before = first;
    const Row second_before = second;
    totals.first_earning = move_tester(control, 1, first_field + own * first, first,
                                       state.first_price, state.first_mean);
    totals.second_earning = move_tester(control, -1, second_field + own * second, second,
                                        state.second_price, state.second_mean);
    const float ahead = crowding(control) > 0 ? 0.88F : 1.22F;
    first_ahead = (1 + ahead) * first + -ahead * first_before;
    second_ahead = (1 + ahead) * second + -ahead * second_before;
    if (state.hub_degree == 0 || !control.hubs.dictated) return;
    first = first_ahead = Row::on_axis(
        HeldHubs::threat(static_cast<float>(control.share), control.hub_excess(state.hub_degree)));
    second = second_ahead = Row::on_axis(0);
  }

  /// The field is the sum over j != i of B_ij (p+ w+_i . w+_j - p- w-_i . w-_j) z_j.
  NODEVEIL_PORTABLE void move_remover(const GameControl& control, const Row& field, float degree,
                                      float kept_degree, Row& last_move) {
    const auto scale = static_cast<float>(control.scale);
    const auto share = static_cast<float>(control.share);
    const auto diagonal = static_cast<float>(-control.density * control.scale);
    const float linear = 1 - share * first_ahead.first() * (1 + diagonal) / 2 -
                         (1 - share) * second_ahead.first() * (1 - diagonal) / 2;
    Row gradient = -scale * field + Row::on_axis(linear);
    if (state.twins > 0) {
      const Repulsion<Row> by_first(control, state, remover, first);
      const Repulsion<Row> by_second(control, state, remover, second);
      gradient = gradient + (-scale * share / 2) * by_first.gradient +
                 (scale * (1 - share) / 2) * by_second.gradient;
    }
    const double regret_before = totals.regret;
    const Row move =
        reply(control, remover, gradient, 1, 1, state.remover_price, state.remover_mean);
    if (state.hub_degree > 0)
      hold_hub(control.hubs, -gradient.first(), totals.regret - regret_before);
    // Damping rises while the cosine between successive moves is low. A node far from the
    // expected degree couples the players tightly, even while it rests.
    const float lengths = sqrtf(dot(move, move)) * sqrtf(dot(last_move, last_move));
    const float cosine = lengths > 1e-11F ? dot(move, last_move) / lengths : 1;
    const auto expected = static_cast<float>(control.density * control.nodes);
    const float change = 0.278F * (0.26F - cosine);
    const auto daring = static_cast<float>(control.daring);
    const float coupling =
        1.3F * crowding(control) * daring * daring +
        scale * larger(0.12F * fabsf(kept_degree - expected),
                       (0.02F + 0.315F * daring * daring) * fabsf(degree - expected));
    const float adapted = state.damping * (1 + (change > 0 ? change : daring * change));
    state.damping = larger(smaller(adapted, larger(12, crowding(control))),
                           larger(0.068F + 0.4F * control.caution(), coupling));
    last_move = move;
  }

 private:
  /// A large clique swings as one, so each member is held close to its running means.
  [[nodiscard]] NODEVEIL_PORTABLE float crowding(const GameControl& control) const {
    const float size = state.twins * static_cast<float>(control.scale);
    return size > 3 ? size : 0;
  }

  NODEVEIL_PORTABLE void hold_hub(const HeldHubs& hubs, float keeping_cost, double regret) {
    totals.level_cost = fmin(larger(keeping_cost, 0) * hubs.level, regret);
    totals.row_cost = hubs.dictated ? regret - totals.level_cost : 0;
    totals.regret -= totals.level_cost + totals.row_cost;
    const auto level = static_cast<float>(hubs.level);
    remover = hubs.dictated ? Row::on_axis(level)
                            : remover + Row::on_axis(larger(level - remover.first(), 0));
  }

  /// Returns the tester's earning at this node, before the move.
  NODEVEIL_PORTABLE float move_tester(const GameControl& control, float sign, const Row& field,
                                      Row& row, float& price, float& mean) {
    const float weight = sign * static_cast<float>(control.scale);
    const float kept = remover.first();
    const float diagonal = -static_cast<float>(control.density) * weight * kept;
    float earning = weight * dot(row, field) + diagonal * row.first() - kept * (1 - row.first());
    Row gradient = 2 * weight * field + Row::on_axis(kept + diagonal);
    if (state.twins > 0) {
      const Repulsion<Row> repulsion(control, state, row, remover);
      earning += weight * repulsion.value;
      gradient = gradient + weight * repulsion.gradient;
    }
    // At a removed node the testers earn nothing, but their threat must stay.
    const float share = static_cast<float>(sign > 0 ? control.share : 1 - control.share);
    reply(control, row, gradient, larger(kept, least_stake), larger(share, 0.1F), price, mean);
    return earning;
  }

  /// Returns the move.
  NODEVEIL_PORTABLE Row reply(const GameControl& control, Row& row, const Row& gradient,
                              float stake, float weight, float& price, float& mean) {
    const float drift = 1 - row.first() - mean;
    const bool crowded = crowding(control) > 0;
    mean += (crowded ? 0.29F : 1) * static_cast<float>(control.mean_rate) * drift;
    const float smoothing = stake * static_cast<float>(control.smoothing);
    // Only a node that may leave the axis needs a push off it.
    const bool marginal = dot(gradient, gradient) < 4 * plain_price * plain_price * stake * stake;
    const float push = marginal ? 0.15F * smoothing + 1e-6F * stake : 0;
    const float pull =
        (1 + 14.5F * crowding(control)) * static_cast<float>(control.mean_pull) * stake * drift;
    // At a removed node a tester has almost no gradient, so more damping would freeze it.
    const float caution = control.caution() * smaller(1, 20 * (stake - least_stake));
    const float damping =
        state.damping *
        (&row == &remover ? 1 : (crowded ? 5 : 1.6F) * larger(stake, 0.04F + caution));
    const Reply<Row> found =
        damped_reply(row, gradient + push * direction + Row::on_axis(pull), damping, smoothing,
                     0.093F, static_cast<float>(control.negligible));
    totals.regret += weight * found.regret;
    totals.smoothing_cost += weight * smoothing * found.slack / 4;
    price = found.price;
    const Row move = found.row + -1.0F * row;
    row = found.row;
    return move;
  }
};

/// A turn of a node that is plain, as are all its neighbours: every player's row is the first axis.
/// `first_field` and `second_field` are first entries, and `pull` is about the size of all others.
/// Returns false, and changes nothing, if the node might move.
NODEVEIL_PORTABLE inline bool rest_plain_node(const GameControl& control, double first_field,
                                              double second_field, double pull, NodeState& state,
                                              GameTotals& totals) {
  const double first = control.scale * first_field;
  const double second = -control.scale * second_field;
  const double diagonal = control.density * control.scale;
  const double first_price = 1 + 2 * first + diagonal;
  const double second_price = 1 + 2 * second - diagonal;
  const double remover_price =
      0.5 - control.share * (first + diagonal / 2) - (1 - control.share) * (second - diagonal / 2);
  const float least =
      smaller(smaller(static_cast<float>(first_price), static_cast<float>(second_price)),
              static_cast<float>(remover_price));
  if (!(least > plain_price && pull * pull < control.negligible * least * least)) return false;
  state.first_price = static_cast<float>(first_price);
  state.second_price = static_cast<float>(second_price);
  state.remover_price = static_cast<float>(remover_price);
  state.first_mean = state.second_mean = state.remover_mean = 0;
  totals.first_earning += first;
  totals.second_earning += second;
  return true;
}

/// One node's step of plain ascent on f . (C f) + linear f_0, where `field` is C f at the node.
/// `coupling` adds up the sizes of its weights. A sixteenth of those nodes move with it.
template <class Row>
NODEVEIL_PORTABLE Reply<Row> ascend_node(const Row& row, const Row& field, float linear, float push,
                                         float coupling, float overshoot, float negligible,
                                         const Row& direction) {
  // The direction keeps unused axes from underflowing, and lets a row leave a saddle.
  return damped_reply(row, 2.0F * field + Row::on_axis(linear) + push * direction,
                      2.0F * coupling / 16 + 1e-12F, 1e-12F, overshoot, negligible);
}

}  // namespace nodeveil

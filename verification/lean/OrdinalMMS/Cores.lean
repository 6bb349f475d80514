import OrdinalMMS.Columns
import OrdinalMMS.Crowding
import OrdinalMMS.Weights
/-! The core of a column is its tops and its heavy partners. It pays much tax, and weighs little. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]

/-- An agent with ordered values whose d bundles are worth at most c each, and ramps whose δ is as
large as some pair allows. -/
structure Tuned (n ℓ m d : Nat) (v : Nat → R) (r : Ramps R) : Prop where
  full : 2 * (ℓ * n) ≤ m
  few : 2 * d ≤ 2 * (ℓ * n) + n
  pos : ∀ g, 0 ≤ v g
  ordered : Ordered m v
  fits : Fits m v d r.c
  /-- Some pair, the pivot, is small. -/
  pivot : ∃ p < ℓ * n, v p ≤ r.c - r.δ ∧ v (partner n ℓ p) ≤ r.q
  /-- If there is any tax, then no pair is smaller. -/
  taxed : r.b = 0 ∨ ∀ p < ℓ * n, r.c - r.δ ≤ v p ∨ r.q ≤ v (partner n ℓ p)

/-- Good g is a top, or a heavy partner. All other goods are *light*. -/
def InCore (n ℓ : Nat) (v : Nat → R) (r : Ramps R) (g : Nat) : Prop :=
  g < ℓ * n ∨ (g < 2 * (ℓ * n) ∧ r.c < 3 * v g ∧ r.q ≤ v g ∧ v (partner n ℓ g) ≤ r.c - r.δ)

namespace Tuned
variable {n ℓ m d j g p : Nat} {v : Nat → R} {r : Ramps R} (t : Tuned n ℓ m d v r)
include t

/-- Every good before a core good is a core good. -/
theorem core_comes_first {later : Nat} (h : InCore n ℓ v r later) (le : g ≤ later) :
    InCore n ℓ v r g := by
  have := t.full
  rcases Nat.lt_or_ge g (ℓ * n) with top | low
  · exact .inl top
  obtain _ | ⟨inside, _⟩ := h
  · omega
  have := t.ordered g later le (by omega)
  have := t.ordered (partner n ℓ later) (partner n ℓ g) (by unfold partner; omega)
    (by unfold partner; omega)
  exact .inr ⟨by omega, by grind⟩

/-- (a) A light good weighs at most δ. -/
theorem light_weighs_little (hg : g < m) (light : ¬ InCore n ℓ v r g) : r.weight (v g) ≤ r.δ := by
  obtain ⟨p, top, small, smaller⟩ := t.pivot
  have := t.full
  refine (r.bounds (t.pos g)).2.2.2.1 (Classical.byContradiction fun large => light ?_)
  -- A good above q comes before the pivot's partner, so it is a top or is heavy.
  rcases Nat.lt_or_ge g (partner n ℓ p) with early | late
  · have := t.ordered p (partner n ℓ g) (by unfold partner at *; omega) (by unfold partner; omega)
    have := r.q_eq; have := r.b_eq; have := r.b_nonneg
    exact .inr ⟨by unfold partner at early; omega, by grind⟩
  · have := t.ordered _ g late hg
    grind

open Classical in
/-- The core goods of a pair pay at least b. If the partner is heavy, each weighs at most 2δ. -/
theorem pair (top : p < ℓ * n) :
    r.b ≤ r.tax (v p) + (if InCore n ℓ v r (partner n ℓ p) then r.tax (v (partner n ℓ p)) else 0) ∧
    (InCore n ℓ v r (partner n ℓ p) →
      r.weight (v p) ≤ 2 * r.δ ∧ r.weight (v (partner n ℓ p)) ≤ 2 * r.δ) := by
  have := t.full
  have back : partner n ℓ (partner n ℓ p) = p := by unfold partner; omega
  have low : ¬ partner n ℓ p < ℓ * n := by unfold partner; omega
  have inside : partner n ℓ p < 2 * (ℓ * n) := by unfold partner; omega
  have := t.ordered p (partner n ℓ p) (by omega) (by omega)
  obtain ⟨-, -, x1, -, x2, x3, x4, -⟩ := r.bounds (t.pos p)
  obtain ⟨-, -, y1, -, y2, y3, -, -⟩ := r.bounds (t.pos (partner n ℓ p))
  have taxed := t.taxed.imp id (· p top)
  have := r.q_eq; have := r.b_eq; have := r.b_nonneg
  have heavy : InCore n ℓ v r (partner n ℓ p) ↔
      r.c < 3 * v (partner n ℓ p) ∧ r.q ≤ v (partner n ℓ p) ∧ v p ≤ r.c - r.δ := by
    simp only [InCore, back, low, inside, false_or, true_and]
  by_cases h : InCore n ℓ v r (partner n ℓ p)
  · have := heavy.mp h; rw [if_pos h]; clear heavy; grind
  · have := mt heavy.mpr h; rw [if_neg h]; clear heavy; grind (splits := 20)

/-- A heavy partner and the next top of its column weigh at most 3δ together. -/
theorem heavy_fits_next_top (next : p + n < ℓ * n) (heavy : InCore n ℓ v r (partner n ℓ p)) :
    r.weight (v (p + n)) + r.weight (v (partner n ℓ p)) ≤ 3 * r.δ := by
  have := t.full; have := t.few
  obtain top | ⟨-, third, -⟩ := heavy
  · unfold partner at top; omega
  refine r.weight_of_two (Classical.byContradiction fun clash => ?_)
  -- Were the two worth more than c, she would need K + (n + 1)/2 bundles.
  have := large_goods_need_bundles t.pos t.ordered t.fits (large := p + n) (small := partner n ℓ p)
    (by unfold partner; omega) (by unfold partner; omega) third (by grind)
  unfold partner at this; omega

open Classical in
/-- A sum over the core of a column can be taken pair by pair. -/
theorem core_is_its_pairs (f : Nat → R) (hj : j < n) :
    worth m f (fun g => InCore n ℓ v r g ∧ column n ℓ g = j) = total ℓ fun k => f (k * n + j) +
      if InCore n ℓ v r (partner n ℓ (k * n + j)) then f (partner n ℓ (k * n + j)) else 0 := by
  have pairs := column_is_its_pairs (f := fun g => if InCore n ℓ v r g then f g else 0) t.full hj
  refine .trans (total_congr (by grind)) (pairs.trans (total_congr fun k hk => ?_))
  rw [if_pos (show InCore n ℓ v r (k * n + j) from .inl (top_lt hj hk))]

/-- (b) A core pays at least ℓb. -/
theorem core_pays (hj : j < n) :
    (ℓ : R) * r.b ≤ worth m (fun g => r.tax (v g)) fun g => InCore n ℓ v r g ∧ column n ℓ g = j := by
  rw [t.core_is_its_pairs _ hj, ← total_const]
  exact total_le fun k hk => (t.pair (top_lt hj hk)).1

open Classical in
/-- (c) A core weighs at most (3ℓ + 1)δ. -/
theorem core_weighs (hℓ : 1 ≤ ℓ) (hj : j < n) :
    (worth m (fun g => r.weight (v g)) fun g => InCore n ℓ v r g ∧ column n ℓ g = j)
      ≤ (ℓ : R) * (3 * r.δ) + r.δ := by
  rw [t.core_is_its_pairs _ hj]
  let heavy k := InCore n ℓ v r (partner n ℓ (k * n + j))
  let x k := r.weight (v (k * n + j))
  let y k := r.weight (v (partner n ℓ (k * n + j)))
  have top (k) : x k ≤ 3 * r.δ := (r.bounds (t.pos _)).2.1
  have both (k) (hk : k < ℓ) : heavy k → x k ≤ 2 * r.δ ∧ y k ≤ 2 * r.δ := (t.pair (top_lt hj hk)).2
  -- A heavy partner is matched with the next top, whose own partner is then heavy too.
  have matched (k) (hk : k + 1 < ℓ) (h : heavy k) : x (k + 1) + y k ≤ 3 * r.δ ∧ heavy (k + 1) := by
    have next : (k + 1) * n + j = k * n + j + n := by grind
    simp only [x, y, heavy, next]
    exact ⟨t.heavy_fits_next_top (next ▸ top_lt hj hk) h,
      t.core_comes_first h (by unfold partner; omega)⟩
  show total ℓ (fun k => x k + if heavy k then y k else 0) ≤ _
  clear_value heavy x y
  -- So the first pairs weigh 3δ each, but for the last heavy partner.
  have first (k) (hk : k < ℓ) : total (k + 1) (fun k => x k + if heavy k then y k else 0)
      ≤ (k : R) * (3 * r.δ) + if heavy k then 2 * r.δ + y k else 3 * r.δ := by
    induction k with
    | zero =>
      have := top 0; have := both 0 hk
      simp only [total, Semiring.natCast_zero]; clear top both matched; grind
    | succ k ih =>
      have := ih (by omega); have := top (k + 1); have := both (k + 1) hk; have := matched k hk
      rw [total, Semiring.natCast_succ]; clear ih top both matched; grind
  obtain ⟨k, rfl⟩ : ∃ k, ℓ = k + 1 := ⟨ℓ - 1, by omega⟩
  have := first k (by omega); have := both k (by omega); have := r.δ_pos
  rw [Semiring.natCast_succ]; clear first top both matched; grind

end Tuned

end OrdinalMMS

import OrdinalMMS.Cores
/-! Charge each column with its core and with the light goods in its bag. The charges are small, and
the goods weigh much. A `Weighing` holds all that the filling of the bags needs to know of this. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
variable {n ℓ m d : Nat} {v : Nat → R} {T c : R}

/-- Weights for the goods of an agent with the threshold T, and which of them lie in cores. -/
structure Weighing (n ℓ m : Nat) (v : Nat → R) (T : R) where
  weight : Nat → R
  core : Nat → Prop
  /-- T − ℓb. -/
  allowance : R
  /-- (3ℓ + 1)δ. -/
  most : R
  pos : ∀ g, 0 ≤ weight g
  core_in_column : ∀ g, core g → column n ℓ g < n
  allowance_le : allowance ≤ most
  /-- A refused set that holds a core weighs little. -/
  refused : ∀ j < n, ∀ B : Nat → Prop, (∀ g, core g → column n ℓ g = j → B g) →
    worth m v B < T → worth m weight B < allowance
  /-- Let B hold core j. If its goods before the last of the first t are refused, then the core
  and the light ones among those t come to a small charge. -/
  charge : ∀ j < n, ∀ B : Nat → Prop, (∀ g, core g → column n ℓ g = j → B g) → ∀ t ≤ m,
    (t = 0 ∨ worth m v (fun g => B g ∧ g < t - 1) < T) →
    worth m weight (fun g => (core g ∧ column n ℓ g = j) ∨ (¬ core g ∧ B g ∧ g < t)) ≤ most
  /-- All the goods weigh as much as one allowance and n − 1 such charges. -/
  enough : allowance + (n : R) * most ≤ total m weight + most

/-- An agent whose d bundles are worth at most c each, and T + (d − ℓ)c or more in all. -/
structure Trimmed (ℓ m d : Nat) (v : Nat → R) (T c : R) : Prop where
  pos : ∀ g, 0 ≤ v g
  fits : Fits m v d c
  rich : T + (d : R) * c ≤ total m v + (ℓ : R) * c
  modest : T ≤ (ℓ : R) * c

namespace Tuned
variable {r : Ramps R} {j : Nat} {B : Nat → Prop} (t : Tuned n ℓ m d v r)
include t

/-- By (b), a refused set that holds a core weighs less than T − ℓb. -/
theorem refused (hj : j < n) (holds : ∀ g, InCore n ℓ v r g → column n ℓ g = j → B g)
    (h : worth m v B < T) : worth m (fun g => r.weight (v g)) B < T - (ℓ : R) * r.b := by
  have := t.core_pays hj
  have := worth_mono (m := m) (v := fun g => r.tax (v g)) (B := B)
    (A := fun g => InCore n ℓ v r g ∧ column n ℓ g = j)
    (fun g => (r.bounds (t.pos g)).2.2.1) (fun g _ h => holds g h.1 h.2)
  have := r.weight_add_tax m v B
  clear holds; grind

/-- A bag that was refused without its last good is charged at most (3ℓ + 1)δ. -/
theorem charge (hℓ : 1 ≤ ℓ) (modest : T ≤ (ℓ : R) * r.c) (hj : j < n)
    (holds : ∀ g, InCore n ℓ v r g → column n ℓ g = j → B g) {k : Nat} (hk : k ≤ m)
    (sparing : k = 0 ∨ worth m v (fun g => B g ∧ g < k - 1) < T) :
    worth m (fun g => r.weight (v g))
      (fun g => (InCore n ℓ v r g ∧ column n ℓ g = j) ∨ (¬ InCore n ℓ v r g ∧ B g ∧ g < k))
      ≤ (ℓ : R) * (3 * r.δ) + r.δ := by
  have pos (g) : 0 ≤ r.weight (v g) := (r.bounds (t.pos g)).1
  by_cases noLight : k = 0 ∨ InCore n ℓ v r (k - 1)
  · -- The bag has no light good, so (c) applies.
    refine le_trans (worth_mono pos fun g _ h => ?_) (t.core_weighs hℓ hj)
    rcases h with h | ⟨light, -, early⟩
    · exact h
    · exact absurd (t.core_comes_first (noLight.resolve_left (by omega)) (by omega)) light
  · -- Its last good is light, and the whole core comes before that.
    obtain ⟨some, light⟩ := not_or.mp noLight
    have before (g) (h : InCore n ℓ v r g) : g < k - 1 :=
      Nat.lt_of_not_le fun late => light (t.core_comes_first h late)
    have := t.refused (B := fun g => B g ∧ g < k - 1) hj
      (fun g h same => ⟨holds g h same, before g h⟩) (sparing.resolve_left some)
    have last := t.light_weighs_little (g := k - 1) (by omega) light
    refine le_trans (worth_cover (B := fun g => B g ∧ g < k - 1) (C := (· = k - 1)) pos ?_) ?_
    · grind
    · rw [worth_single (by omega)]
      rw [r.b_eq] at this; clear holds before pos sparing; grind

/-- The goods weigh at least T − ℓb + 3δ(d − ℓ), since each bundle pays at most b. -/
theorem goods_weigh_much (rich : T + (d : R) * r.c ≤ total m v + (ℓ : R) * r.c) :
    T - (ℓ : R) * r.b + (d : R) * (3 * r.δ)
      ≤ total m (fun g => r.weight (v g)) + (ℓ : R) * (3 * r.δ) := by
  obtain ⟨p, labels, light⟩ := t.fits
  have := total_le_of_bundles labels fun j hj => r.bundle_pays_little t.pos (light j hj)
  have whole := r.weight_add_tax m v fun _ => True
  simp only [worth_all fun _ _ => trivial] at whole
  rw [r.b_eq] at this ⊢; clear labels light; grind

end Tuned

/-- Among finitely many, one is the largest. -/
theorem exists_largest (f : Nat → R) (k : Nat) (pos : 0 < k) : ∃ p < k, ∀ i < k, f i ≤ f p := by
  induction k with
  | zero => omega
  | succ k ih =>
    by_cases first : k = 0
    · exact ⟨0, by omega, by grind⟩
    obtain ⟨p, _, largest⟩ := ih (by omega)
    by_cases f k ≤ f p
    · exact ⟨p, by omega, fun i _ => by have := largest i; grind⟩
    · exact ⟨k, by omega, fun i _ => by have := largest i; grind⟩

open Classical in
/-- If some pair is worth less than c, then δ can be chosen: the most room that a pair has, or c/3
if that is less. -/
theorem exists_ramps (pos : ∀ g, 0 ≤ v g) (ordered : Ordered m v) (fits : Fits m v d c)
    (full : 2 * (ℓ * n) ≤ m) (few : 2 * d ≤ 2 * (ℓ * n) + n)
    {small : Nat} (top : small < ℓ * n) (h : v small + v (partner n ℓ small) < c) :
    ∃ r : Ramps R, r.c = c ∧ Tuned n ℓ m d v r := by
  obtain ⟨room, room_eq⟩ : ∃ room : Nat → R, ∀ p, room p =
    if v p ≤ 2 * v (partner n ℓ p) then c - 2 * v (partner n ℓ p) else c - v p := ⟨_, fun _ => rfl⟩
  obtain ⟨p, hp, largest⟩ := exists_largest room (ℓ * n) (by omega)
  obtain ⟨δ, δ_eq⟩ : ∃ δ, δ = if 3 * room p ≤ c then room p else c / 3 := ⟨_, rfl⟩
  have δ_pos : 0 < δ := by
    have := largest small top; have := room_eq small; have := pos (partner n ℓ small)
    have := ordered small (partner n ℓ small) (by unfold partner; omega) (by unfold partner; omega)
    clear room_eq largest pos; grind
  refine ⟨⟨c, δ, (c - δ) / 2, c - 3 * δ, by grind, rfl, δ_pos, ?_⟩, rfl,
    full, few, pos, ordered, fits, ⟨p, hp, ?_⟩, ?_⟩
  · clear room_eq largest pos; grind
  · have := room_eq p; clear room_eq largest pos; grind
  · by_cases 3 * room p ≤ c
    · refine .inr fun i hi => ?_
      have := room_eq i; have := largest i hi; clear room_eq largest pos; grind
    · exact .inl (by clear room_eq largest pos; grind)

/-- If she accepts every column, then there is nothing to weigh. -/
def Weighing.needless (pos : ∀ g, 0 ≤ v g) (all : ∀ j < n, T ≤ worth m v (column n ℓ · = j)) :
    Weighing n ℓ m v T where
  weight _ := 0
  core g := column n ℓ g < n
  allowance := 0
  most := 0
  pos _ := by grind
  core_in_column _ h := h
  allowance_le := by grind
  refused j hj B holds h := by
    have := all j hj
    have := worth_mono (m := m) (A := (column n ℓ · = j)) (B := B) pos
      fun g _ same => holds g (by omega) same
    clear all holds; grind
  charge _ _ _ _ _ _ _ := by rw [worth, total_zero] <;> grind
  enough := by rw [total_zero] <;> grind

/-- With d = ℓn + h bundles, where (n − 1)/3 ≤ h ≤ n/2, a trimmed agent has a weighing. -/
theorem exists_weighing {h : Nat} (hn : 1 ≤ n) (hℓ : 1 ≤ ℓ) (many : n ≤ 3 * h + 1) (few : 2 * h ≤ n)
    (full : 2 * (ℓ * n) ≤ m) (ordered : Ordered m v) (trimmed : Trimmed ℓ m (ℓ * n + h) v T c) :
    Nonempty (Weighing n ℓ m v T) := by
  by_cases small : ∃ p < ℓ * n, v p + v (partner n ℓ p) < c
  · obtain ⟨p, top, small⟩ := small
    obtain ⟨r, rfl, t⟩ := exists_ramps trimmed.pos ordered trimmed.fits full (by omega) top small
    have := r.δ_pos; have modest := trimmed.modest
    exact ⟨{
      weight := fun g => r.weight (v g)
      core := InCore n ℓ v r
      allowance := T - (ℓ : R) * r.b
      most := (ℓ : R) * (3 * r.δ) + r.δ
      pos := fun g => (r.bounds (t.pos g)).1
      core_in_column := fun g h => column_lt hn (by rcases h with h | ⟨h, -⟩ <;> omega)
      allowance_le := by rw [r.b_eq]; grind
      refused := fun _ hj _ holds => t.refused hj holds
      charge := fun _ hj _ holds _ hk => t.charge hℓ modest hj holds hk
      enough := by
        -- This is where 3h ≥ n − 1 is needed.
        have weigh := t.goods_weigh_much trimmed.rich
        have spare := cast_mul_le (a := r.δ) many (by grind)
        simp only [Semiring.natCast_add, Semiring.natCast_mul] at weigh spare
        grind }⟩
  · -- Every pair is worth c, so every column is worth ℓc ≥ T.
    refine ⟨.needless trimmed.pos fun j hj => le_trans trimmed.modest ?_⟩
    rw [column_is_its_pairs full hj, ← total_const]
    exact total_le fun k hk => Classical.byContradiction fun less =>
      small ⟨_, top_lt hj hk, by grind⟩

end OrdinalMMS

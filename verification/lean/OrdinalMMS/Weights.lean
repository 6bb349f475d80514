import OrdinalMMS.Sums
/-! Weight and tax. A bundle pays little tax, so all the goods together weigh much. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]

/-- Three ramps of length δ, which start at 0, at q and at c − δ. The rest of [0, c] is b long. -/
structure Ramps (R : Type) [Field R] [LE R] [LT R] where
  (c δ q b : R)
  q_eq : 2 * q = c - δ
  b_eq : b = c - 3 * δ
  δ_pos : 0 < δ
  b_nonneg : 0 ≤ b

open Classical in
/-- The length of the part of [0, x] that lies in a ramp. -/
noncomputable def Ramps.weight (r : Ramps R) (x : R) : R :=
  if x ≤ r.δ then x
  else if x ≤ r.q then r.δ
  else if x ≤ r.q + r.δ then r.δ + (x - r.q)
  else if x ≤ r.c - r.δ then 2 * r.δ
  else if x ≤ r.c then x - r.b
  else 3 * r.δ

/-- The rest of the value. -/
noncomputable def Ramps.tax (r : Ramps R) (x : R) : R := x - r.weight x

variable (r : Ramps R) {x y : R} {m : Nat} {v : Nat → R} {B : Nat → Prop}

/-- The six pieces of the weight function. All that follows is read off from them. -/
theorem Ramps.pieces (x : R) :
    (x ≤ r.δ ∧ r.weight x = x) ∨
    (r.δ ≤ x ∧ x ≤ r.q ∧ r.weight x = r.δ) ∨
    (r.q ≤ x ∧ x ≤ r.q + r.δ ∧ r.weight x = r.δ + (x - r.q)) ∨
    (r.q + r.δ ≤ x ∧ x ≤ r.c - r.δ ∧ r.weight x = 2 * r.δ) ∨
    (r.c - r.δ ≤ x ∧ x ≤ r.c ∧ r.weight x = x - r.b) ∨
    (r.c ≤ x ∧ r.weight x = 3 * r.δ) := by
  unfold Ramps.weight
  repeat' split
  all_goals grind

theorem Ramps.bounds (h : 0 ≤ x) :
    0 ≤ r.weight x ∧ r.weight x ≤ 3 * r.δ ∧ 0 ≤ r.tax x ∧
    (x ≤ r.q → r.weight x ≤ r.δ) ∧ (x ≤ r.c - r.δ → r.weight x ≤ 2 * r.δ) ∧
    (r.q ≤ x → r.b ≤ 2 * r.tax x) ∧ (r.c - r.δ ≤ x → r.b ≤ r.tax x) ∧
    (x ≤ r.c → r.tax x ≤ r.b) := by
  have := r.q_eq; have := r.b_eq; have := r.δ_pos; have := r.b_nonneg
  unfold Ramps.tax
  rcases r.pieces x with piece | piece | piece | piece | piece | piece <;> grind (splits := 20)

/-- Two goods that fit in one bundle weigh at most 3δ. -/
theorem Ramps.weight_of_two (h : x + y ≤ r.c) : r.weight x + r.weight y ≤ 3 * r.δ := by
  have := r.q_eq; have := r.b_eq; have := r.δ_pos; have := r.b_nonneg
  have := r.pieces y
  rcases r.pieces x with a | a | a | a | a | a <;> grind

/-- Cutting a good in two never lowers the weight. -/
theorem Ramps.weight_add (hx : 0 ≤ x) (hy : 0 ≤ y) :
    r.weight (x + y) ≤ r.weight x + r.weight y := by
  have := r.q_eq; have := r.b_eq; have := r.δ_pos; have := r.b_nonneg
  have := r.pieces (x + y)
  have := r.pieces y
  rcases r.pieces x with a | a | a | a | a | a <;> grind (splits := 20)

/-- The goods of a set weigh at least as much as one good of their joint value. -/
theorem Ramps.weight_worth (pos : ∀ g, 0 ≤ v g) :
    r.weight (worth m v B) ≤ worth m (fun g => r.weight (v g)) B := by
  induction m with
  | zero => have := r.bounds (x := 0) (by grind); simp only [worth_zero]; grind [Ramps.tax]
  | succ m ih =>
    have := r.weight_add (worth_nonneg (m := m) (B := B) pos) (pos m)
    simp only [worth_succ]
    split <;> grind

theorem Ramps.weight_add_tax (m : Nat) (v : Nat → R) (B : Nat → Prop) :
    worth m (fun g => r.weight (v g)) B + worth m (fun g => r.tax (v g)) B = worth m v B := by
  rw [← worth_add]; congr 1; funext g; grind [Ramps.tax]

/-- A set that is worth at most c pays at most b. -/
theorem Ramps.bundle_pays_little (pos : ∀ g, 0 ≤ v g) (h : worth m v B ≤ r.c) :
    worth m (fun g => r.tax (v g)) B ≤ r.b := by
  have := r.weight_worth (m := m) (B := B) pos
  have := r.weight_add_tax m v B
  have := (r.bounds (worth_nonneg (m := m) (B := B) pos)).2.2.2.2.2.2.2 h
  grind [Ramps.tax]

end OrdinalMMS

/-! Finite sums, and the worth of a set of goods. In the proofs, goods are natural numbers. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
variable {m d : Nat} {v f g : Nat → R} {A B C : Nat → Prop}

/-- f 0 + … + f (k − 1). -/
def total : (k : Nat) → (Nat → R) → R
  | 0, _ => 0
  | k + 1, f => total k f + f k

theorem total_le (h : ∀ i < m, f i ≤ g i) : total m f ≤ total m g := by
  induction m with
  | zero => grind [total]
  | succ m ih => have := ih (by grind); have := h m (by omega); grind [total]

theorem total_congr (h : ∀ i < m, f i = g i) : total m f = total m g := by
  induction m <;> grind [total]

theorem total_add : total m (fun i => f i + g i) = total m f + total m g := by
  induction m <;> grind [total]

theorem total_mul (a : R) : total m (fun i => a * f i) = a * total m f := by
  induction m <;> grind [total]

theorem total_const (m : Nat) (c : R) : total m (fun _ => c) = (m : R) * c := by
  induction m <;> grind [total, Semiring.natCast_succ, Semiring.natCast_zero]

theorem total_zero (h : ∀ i < m, f i = 0) : total m f = 0 := by
  induction m <;> grind [total]

theorem total_split (k t : Nat) : total (k + t) f = total k f + total t (fun i => f (k + i)) := by
  induction t with
  | zero => grind [total]
  | succ t ih => rw [← Nat.add_assoc]; grind [total]

/-- Terms that are 0 can be left off the end. -/
theorem total_shorten {k : Nat} (le : k ≤ m) (h : ∀ i, k ≤ i → f i = 0) : total m f = total k f := by
  induction le <;> grind [total]

theorem total_single (a : Nat) (h : ∀ i < m, i ≠ a → f i = 0) :
    total m f = if a < m then f a else 0 := by
  induction m <;> grind [total]

theorem total_eq_sum : total m f = ((List.range m).map f).sum := by
  induction m with
  | zero => rfl
  | succ m ih =>
    have append (l : List R) (x : R) : (l ++ [x]).sum = l.sum + x := by induction l <;> grind
    simp only [total, List.range_succ, List.map_append, List.map, append, ih]

theorem sum_perm {a b : List R} (h : a.Perm b) : a.sum = b.sum := by
  induction h <;> grind

theorem cast_mul_le {j k : Nat} (h : j ≤ k) {a : R} (ha : 0 ≤ a) : (j : R) * a ≤ (k : R) * a :=
  OrderedRing.mul_le_mul_of_nonneg_right (OrderedRing.natCast_le_natCast_of_le _ _ h) ha

open Classical in
/-- What the set B of the first m goods is worth. -/
noncomputable def worth (m : Nat) (v : Nat → R) (B : Nat → Prop) : R :=
  total m fun g => if B g then v g else 0

theorem worth_zero : worth 0 v B = 0 := rfl

open Classical in
theorem worth_succ : worth (m + 1) v B = worth m v B + if B m then v m else 0 := rfl

theorem worth_all (h : ∀ g < m, B g) : worth m v B = total m v := total_congr (by grind)

theorem worth_empty (h : ∀ g < m, ¬ B g) : worth m v B = 0 := total_zero (by grind)

theorem worth_single {a : Nat} (h : a < m) : worth m v (· = a) = v a := by
  rw [worth, total_single a] <;> grind

theorem worth_add : worth m (fun i => f i + g i) B = worth m f B + worth m g B := by
  induction m <;> grind [worth_zero, worth_succ]

theorem worth_le (h : ∀ i, f i ≤ g i) : worth m f B ≤ worth m g B := total_le (by grind)

theorem worth_nonneg (pos : ∀ g, 0 ≤ v g) : 0 ≤ worth m v B := by
  induction m with
  | zero => grind [worth_zero]
  | succ m ih => have := pos m; grind [worth_succ]

theorem worth_mono (pos : ∀ g, 0 ≤ v g) (h : ∀ g < m, A g → B g) : worth m v A ≤ worth m v B :=
  total_le fun g _ => by have := pos g; grind

/-- A set is worth no more than two sets that cover it. -/
theorem worth_cover (pos : ∀ g, 0 ≤ v g) (h : ∀ g < m, A g → B g ∨ C g) :
    worth m v A ≤ worth m v B + worth m v C := by
  unfold worth; rw [← total_add]
  exact total_le fun g _ => by have := pos g; have := h g; grind

/-- A set is worth at least two disjoint parts of it. -/
theorem worth_parts (pos : ∀ g, 0 ≤ v g) (h : ∀ g < m, (B g ∨ C g → A g) ∧ ¬ (B g ∧ C g)) :
    worth m v B + worth m v C ≤ worth m v A := by
  unfold worth; rw [← total_add]
  exact total_le fun g _ => by have := pos g; have := h g; grind

/-- The bundles of a partition add up to all the goods. -/
theorem total_bundles {p : Nat → Nat} (h : ∀ g < m, p g < d) :
    total d (fun j => worth m v (p · = j)) = total m v := by
  induction m with
  | zero => exact total_zero fun _ _ => rfl
  | succ m ih =>
    simp only [worth_succ, total_add, ih (by grind), total]
    rw [total_single (m := d) (p m)] <;> grind

/-- If each of d bundles comes to at most b, then all the goods come to at most db. -/
theorem total_le_of_bundles {p : Nat → Nat} {b : R} (h : ∀ g < m, p g < d)
    (each : ∀ j < d, worth m v (p · = j) ≤ b) : total m v ≤ (d : R) * b := by
  rw [← total_bundles h, ← total_const]
  exact total_le each

end OrdinalMMS

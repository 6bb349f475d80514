import OrdinalMMS.Charges
/-! Fill the bags, one column at a time, while each waiting agent has enough weight left.

Only existence is claimed here, so the two steps of the algorithm are taken as one. An *open* column
is offered together with the pool, best good first, and goes at the shortest prefix that a waiting
agent accepts. The goods that no bag has yet are *free*. -/
namespace OrdinalMMS
open Lean.Grind Std
attribute [local instance] Semiring.natCast
variable {R : Type} [Field R] [LE R] [LT R] [LawfulOrderLT R] [IsLinearOrder R] [OrderedRing R]
variable {n ℓ m j : Nat} {v : Nat → R} {T : R} {opened : List Nat} {free : Nat → Prop}

/-- The goods of column j and of the pool: those that are free, and in no other open column. -/
def Supply (n ℓ : Nat) (opened : List Nat) (free : Nat → Prop) (j g : Nat) : Prop :=
  free g ∧ (column n ℓ g ∈ opened → column n ℓ g = j)

/-- The open columns are distinct columns, and are whole. -/
structure Intact (n ℓ : Nat) (opened : List Nat) (free : Nat → Prop) : Prop where
  distinct : opened.Nodup
  real : ∀ j ∈ opened, j < n
  whole : ∀ g, column n ℓ g ∈ opened → free g

namespace Weighing
variable (w : Weighing n ℓ m v T)

/-- The goods that are not yet charged: the cores of the open columns, and the free light goods. -/
def Uncharged (opened : List Nat) (free : Nat → Prop) (g : Nat) : Prop :=
  (w.core g ∧ column n ℓ g ∈ opened) ∨ (¬ w.core g ∧ free g)

/-- They weigh as much as one allowance, and a full charge for each other open column. -/
def Lasts (opened : List Nat) (free : Nat → Prop) : Prop :=
  w.allowance + (opened.length : R) * w.most ≤ worth m w.weight (w.Uncharged opened free) + w.most

theorem lasts_at_first : w.Lasts (List.range n) fun _ => True := by
  rw [Lasts, List.length_range, worth_all]
  · exact w.enough
  · intro g _; have := w.core_in_column g; grind [Uncharged]

/-- Columns that she refuses weigh at most a full charge each. -/
theorem refused_columns (columns : List Nat)
    (h : ∀ j ∈ columns, j < n ∧ worth m v (column n ℓ · = j) < T) :
    worth m w.weight (column n ℓ · ∈ columns) ≤ (columns.length : R) * w.most := by
  induction columns with
  | nil => rw [worth_empty (by simp)]; simp only [List.length_nil, Semiring.natCast_zero]; grind
  | cons j rest ih =>
    have := ih fun k hk => h k (List.mem_cons_of_mem _ hk)
    have := w.refused j (h j (by simp)).1 _ (fun _ _ same => same) (h j (by simp)).2
    have := worth_cover (m := m) (A := (column n ℓ · ∈ j :: rest)) (B := (column n ℓ · = j))
      (C := (column n ℓ · ∈ rest)) w.pos (fun _ _ => List.mem_cons.mp)
    have := w.allowance_le
    rw [List.length_cons, Semiring.natCast_succ]; clear h ih; grind

/-- While the weight lasts, she accepts some open column together with the whole pool. -/
theorem accepts_some (pos : ∀ g, 0 ≤ v g) (intact : Intact n ℓ opened free) (some : opened ≠ [])
    (lasts : w.Lasts opened free) : ∃ j ∈ opened, T ≤ worth m v (Supply n ℓ opened free j) := by
  refine Classical.byContradiction fun none => ?_
  have refuses (j) (hj : j ∈ opened) : worth m v (Supply n ℓ opened free j) < T :=
    Classical.byContradiction fun h => none ⟨j, hj, by clear none; grind⟩
  have holds (j) (hj : j ∈ opened) (g) (h : column n ℓ g = j) : Supply n ℓ opened free j g :=
    ⟨intact.whole g (h ▸ hj), fun _ => h⟩
  obtain ⟨j, rest, rfl⟩ := List.exists_cons_of_ne_nil some
  -- Then the first has less than the allowance, and the others a full charge at most.
  have := w.refused j (intact.real j (by simp)) _ (fun g _ => holds j (by simp) g)
    (refuses j (by simp))
  have := w.refused_columns rest fun k hk =>
    have hk := List.mem_cons_of_mem j hk
    ⟨intact.real k hk, lt_of_le_of_lt (worth_mono pos fun g _ => holds k hk g) (refuses k hk)⟩
  have := worth_cover (m := m) (A := w.Uncharged (j :: rest) free) (C := (column n ℓ · ∈ rest))
    (B := Supply n ℓ (j :: rest) free j) w.pos fun g _ => by
      have := intact.whole g; clear refuses holds none; grind [Uncharged, Supply]
  rw [Lasts, List.length_cons, Semiring.natCast_succ] at lasts
  clear refuses holds none; grind

/-- The weight still lasts after a bag has gone that she refused without its last good. -/
theorem still_lasts (intact : Intact n ℓ opened free) (hj : j ∈ opened) {t : Nat} (ht : t ≤ m)
    (sparing : t = 0 ∨ worth m v (fun g => Supply n ℓ opened free j g ∧ g < t - 1) < T)
    (lasts : w.Lasts opened free) :
    w.Lasts (opened.erase j) fun g => free g ∧ ¬ (Supply n ℓ opened free j g ∧ g < t) := by
  have := w.charge j (intact.real j hj) (Supply n ℓ opened free j)
    (fun g _ h => ⟨intact.whole g (h ▸ hj), fun _ => h⟩) t ht sparing
  have := worth_cover (m := m) (A := w.Uncharged opened free)
    (B := w.Uncharged (opened.erase j) fun g => free g ∧ ¬ (Supply n ℓ opened free j g ∧ g < t))
    (C := fun g => (w.core g ∧ column n ℓ g = j) ∨ (¬ w.core g ∧ Supply n ℓ opened free j g ∧ g < t))
    w.pos fun g _ => by
      simp only [Uncharged, intact.distinct.mem_erase_iff]; grind
  have size : opened.length = (opened.erase j).length + 1 := by
    have := List.length_pos_of_mem hj
    rw [List.length_erase_of_mem hj]; omega
  rw [Lasts, size, Semiring.natCast_succ] at lasts
  rw [Lasts]; clear size sparing; grind

end Weighing

/-- What holds of some number holds of one, no larger, that is 0 or has a predecessor that fails. -/
theorem exists_first {P : Nat → Prop} (k : Nat) (h : P k) : ∃ t ≤ k, P t ∧ (t = 0 ∨ ¬ P (t - 1)) := by
  induction k with
  | zero => exact ⟨0, by omega, h, .inl rfl⟩
  | succ k ih =>
    by_cases before : P k
    · obtain ⟨t, _, first⟩ := ih before; exact ⟨t, by omega, first⟩
    · exact ⟨k + 1, by omega, h, .inr before⟩

open Classical in
/-- If there is an open column for each waiting agent, and the weight lasts for each of them, then
the free goods serve them all. -/
theorem serve_waiting (v : Fin n → Nat → R) (T : Fin n → R) (pos : ∀ i g, 0 ≤ v i g)
    (w : ∀ i, Weighing n ℓ m (v i) (T i)) (anyone : Fin n) (k : Nat) :
    ∀ (waiting : List (Fin n)) (opened : List Nat) (free : Nat → Prop),
      waiting.length = k → opened.length = k → Intact n ℓ opened free →
      (∀ i ∈ waiting, (w i).Lasts opened free) →
      ∃ holder : Nat → Fin n, ∀ i ∈ waiting, T i ≤ worth m (v i) fun g => free g ∧ holder g = i := by
  induction k with
  | zero => exact fun waiting _ _ none _ _ _ => ⟨fun _ => anyone, by grind⟩
  | succ k ih =>
    intro waiting opened free agents columns intact lasts
    -- Some waiting agent accepts some open column j with the whole pool.
    obtain ⟨a, ha⟩ := List.exists_mem_of_length_pos (l := waiting) (by omega)
    obtain ⟨j, hj, accepted⟩ := (w a).accepts_some (pos a) intact
      (List.ne_nil_of_length_pos (by omega)) (lasts a ha)
    -- The bag is the shortest prefix that anyone accepts.
    let bag (t g : Nat) := Supply n ℓ opened free j g ∧ g < t
    obtain ⟨t, ht, ⟨taker, waits, accepts⟩, shortest⟩ :=
      exists_first (P := fun t => ∃ i ∈ waiting, T i ≤ worth m (v i) (bag t)) m
        ⟨a, ha, le_trans accepted (worth_mono (pos a) fun g hg h => ⟨h, hg⟩)⟩
    -- The others are served from what is left.
    obtain ⟨holder, served⟩ := ih (waiting.erase taker) (opened.erase j) (fun g => free g ∧ ¬ bag t g)
      (by rw [List.length_erase_of_mem waits]; omega) (by rw [List.length_erase_of_mem hj]; omega)
      ⟨intact.distinct.erase j, fun k hk => intact.real k (List.mem_of_mem_erase hk), fun g hg =>
        have ⟨other, hg⟩ := intact.distinct.mem_erase_iff.mp hg
        ⟨intact.whole g hg, fun inBag => other (inBag.1.2 hg)⟩⟩
      fun i hi =>
        have hi := List.mem_of_mem_erase hi
        (w i).still_lasts intact hj ht
          (shortest.imp id fun none => Std.not_le.mp fun h => none ⟨i, hi, h⟩) (lasts i hi)
    refine ⟨fun g => if bag t g then taker else holder g, fun i hi => ?_⟩
    by_cases same : i = taker
    · rw [same]
      exact le_trans accepts (worth_mono (pos taker) fun g _ h => ⟨h.1.1, if_pos h⟩)
    · exact le_trans (served i ((List.mem_erase_of_ne same).mpr hi))
        (worth_mono (pos i) fun g _ h => ⟨h.1.1, (if_neg h.1.2).trans h.2⟩)

/-- Agents who each have a weighing can all be served. -/
theorem serve_all (hn : 1 ≤ n) (v : Fin n → Nat → R) (T : Fin n → R) (pos : ∀ i g, 0 ≤ v i g)
    (w : ∀ i, Weighing n ℓ m (v i) (T i)) :
    ∃ holder : Nat → Fin n, ∀ i, T i ≤ worth m (v i) (holder · = i) := by
  obtain ⟨holder, served⟩ := serve_waiting v T pos w ⟨0, hn⟩ n (List.finRange n) (List.range n)
    (fun _ => True) List.length_finRange List.length_range
    ⟨List.nodup_range, fun _ => List.mem_range.mp, fun _ _ => trivial⟩ fun i _ => (w i).lasts_at_first
  exact ⟨holder, fun i => by simpa using served i (List.mem_finRange i)⟩

end OrdinalMMS

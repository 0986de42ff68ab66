package dev.lanewise.check.proof;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Memory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Judges the accesses that the {@link AbstractRun} meets, and drops the candidates that they disprove. */
final class Memories {
    /** The accesses to shared memory since the last barrier, as they were at some point. */
    record Interval(List<Footprint.Touch> touches, int size) {}

    private final Candidates candidates;
    private final Inputs inputs;
    private final Budget budget;
    private final Set<Integer> raceFree;
    private final Set<Integer> initialized;
    private final List<Footprint.Touch> onDevice = new ArrayList<>();
    private List<Footprint.Touch> pending = new ArrayList<>();

    Memories(Candidates candidates, Inputs inputs, Budget budget) {
        this.candidates = candidates;
        this.inputs = inputs;
        this.budget = budget;
        this.raceFree = new HashSet<>(candidates.racing);
        this.initialized = new HashSet<>(candidates.exposed.keySet());
    }

    /** Follows an access by some lanes, and returns what is written after it. */
    Written access(MemoryAccess access, List<Lazy> address, long[] lanes, Written written) {
        int variable = access.variable();
        if (raceFree.contains(variable)) {
            (candidates.accesses.isShared(access) ? pending : onDevice)
                    .add(new Footprint.Touch(access, address, lanes));
        }
        if (!initialized.contains(variable) || written.isFull(variable)) {
            return written;
        }
        Affine index = address.getFirst().get();
        if (index == null || !index.isLocal()) {
            if (access.op() != AtomicOp.STORE) {
                initialized.remove(variable);
            }
            return written;
        }
        return initialize(access, index, lanes, written);
    }

    private Written initialize(MemoryAccess access, Affine index, long[] lanes, Written written) {
        int variable = access.variable();
        Memory memory = candidates.program.memories().get(variable);
        int unit = candidates.exposed.getOrDefault(variable, 4);
        int length = memory.size() / unit;
        int copies = memory.perInvocation() ? inputs.lanes() : 1;
        int[] owners = new int[inputs.lanes() * (access.width() / unit)];
        int[] cells = new int[owners.length];
        int count = 0;
        budget.spend(cells.length + (long) length * copies / 32);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            long first = (long) index.offset(lane) * (Math.min(access.width(), 4) / unit);
            for (long cell = first; first >= 0 && cell < Math.min(length, first + access.width() / unit); cell++) {
                owners[count] = lane;
                cells[count++] = (int) cell * copies + (copies == 1 ? 0 : lane);
            }
        }
        if (access.op() == AtomicOp.STORE) {
            return written.with(variable, length * copies, owners, cells, count);
        }
        for (int n = 0; n < count; n++) {
            if (!written.has(variable, cells[n])) {
                initialized.remove(variable);
            }
        }
        return written;
    }

    void barrier() {
        judge(pending, true);
        pending = new ArrayList<>();
    }

    Interval interval() {
        return new Interval(pending, pending.size());
    }

    /** Notes that a path which has bypassed the barriers since some point joins this one. */
    @SuppressWarnings("ReferenceEquality") // A barrier starts a new list.
    void reopen(Interval interval) {
        if (interval.touches() != pending) {
            budget.spend(interval.size());
            pending.addAll(interval.touches().subList(0, interval.size()));
        }
    }

    private void judge(List<Footprint.Touch> touches, boolean shared) {
        Map<Integer, List<Footprint.Touch>> byVariable = new TreeMap<>();
        for (Footprint.Touch touch : touches) {
            byVariable
                    .computeIfAbsent(touch.access().variable(), _ -> new ArrayList<>())
                    .add(touch);
        }
        byVariable.forEach((variable, own) -> {
            if (raceFree.contains(variable) && !Footprint.isRaceFree(own, shared, inputs.groups(), budget)) {
                raceFree.remove(variable);
            }
        });
    }

    /** What one lane reads of another's write is certain only if a barrier lies between them. */
    Proof finish() {
        barrier();
        judge(onDevice, false);
        initialized.removeIf(
                variable -> candidates.program.memories().get(variable).perWorkgroup() && !raceFree.contains(variable));
        return new Proof(Set.copyOf(raceFree), Set.copyOf(initialized));
    }
}

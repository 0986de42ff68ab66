package dev.lanewise.check.race;

import static org.lwjgl.util.spvc.Spv.SpvScopeDevice;

import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.Fences;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.progress.WaitingLoops;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which accesses of a program the race check must follow, and describes them. */
final class AccessSites {
    private final MemoryAccesses accesses;
    private final Lowered shader;
    private final BarrierIntervals intervals;
    private final Map<Instruction, Origin> polls;
    private final Set<Value> used = new HashSet<>();
    private final Set<Instruction> guesses;
    private final Map<Instruction, AccessSite.Update> updates;
    private final Map<Instruction, AccessSite> sites = new HashMap<>();

    /** Sets of variables: those that are polled, those whose atomics' results are used, those not only summed up,
     * and those with accesses other than mutually ordered atomics. */
    private final Set<Integer> polled = new HashSet<>();

    private final Set<Integer> observed = new HashSet<>();
    private final Set<Integer> ordered = new HashSet<>();
    private final Set<Integer> mixed = new HashSet<>();

    /** The atomics that cannot race, but whose order shows in results. */
    private final Set<Instruction> sequenced = new HashSet<>();

    private final Fences fences;
    private final Synchronization synchronization;
    private final Set<Integer> probedIntervals;
    private boolean retries;

    AccessSites(Program program, MemoryAccesses accesses, Lowered shader, Set<Integer> raceFree) {
        this.accesses = accesses;
        this.shader = shader;
        this.fences = Fences.of(program, accesses, shader.vulkanMemoryModel());
        this.intervals = new BarrierIntervals(program, accesses, fences);
        this.polls = WaitingLoops.find(program, accesses);
        this.guesses = AccessIdioms.firstGuesses(program, accesses);
        this.updates = AccessIdioms.updates(accesses);
        Nodes.forEach(program.body(), this::noteUses);
        classifyVariables();
        int classes = 0;
        for (MemoryAccess access : accesses.all()) {
            if (polled.contains(access.variable())
                    ? accesses.isContended(access)
                    : !raceFree.contains(access.variable()) && mayRace(access)) {
                classes |= follow(access);
            }
        }
        boolean signals = false;
        for (MemoryAccess access : accesses.all()) {
            if (classes != 0 && accesses.isContended(access) && signals(access)) {
                signals = true;
                classes |= follow(access);
            }
        }
        for (Instruction in : Nodes.instructions(program.body())) {
            if ((in.operation() instanceof ImageOperation.Sample || in.operation() instanceof ImageOperation.Gather)
                    && accesses.isAliased(accesses.variable(in))) {
                sites.put(
                        in, AccessSite.unordered(in.origin(), AccessSite.Form.SAMPLE, binding(accesses.variable(in))));
                classes |= 1 << MemorySemantics.IMAGE;
            }
        }
        for (MemoryAccess access : accesses.all()) {
            if (accesses.onDevice(access)
                    && accesses.isContended(access)
                    && access.atomic()
                    && ordered.contains(access.variable())
                    && !sites.containsKey(access.instruction())) {
                sequenced.add(access.instruction());
            }
        }
        findRetries(program.body(), false);
        this.synchronization = new Synchronization(
                shader.vulkanMemoryModel(),
                signals || !fences.onlySeparate(classes),
                fences.sharedIsCoherent(),
                classes);
        this.probedIntervals = intervals.of(sites.keySet());
    }

    /** Returns the site of an instruction, or null if it needs no probe. */
    @Nullable
    AccessSite of(Instruction instruction) {
        return sites.get(instruction);
    }

    boolean any() {
        return !sites.isEmpty() || !sequenced.isEmpty();
    }

    /** Returns whether an instruction without a site must wait for its batch's turn. */
    boolean isSequenced(Instruction instruction) {
        return sequenced.contains(instruction);
    }

    /** Returns whether a barrier may order accesses that have sites. */
    boolean matters(Instruction barrier) {
        if (synchronization.clocks()) {
            return !sites.isEmpty();
        }
        return Scope.isWorkgroupBarrier(barrier)
                && (synchronization.classes() > 1 << MemorySemantics.SHARED
                        || !Collections.disjoint(probedIntervals, intervals.of(Set.of(barrier))));
    }

    /** Returns whether batches may wait for each other. */
    boolean polls() {
        return retries || !polls.isEmpty();
    }

    Synchronization synchronization() {
        return synchronization;
    }

    private void noteUses(Node node) {
        used.addAll(Nodes.uses(node));
    }

    private void classifyVariables() {
        Map<Integer, Integer> widths = new HashMap<>();
        for (MemoryAccess access : accesses.all()) {
            if (polls.containsKey(access.instruction())) {
                polled.add(access.variable());
            }
            if (returns(access) && (access.atomic() || access.coherence().isVolatile())) {
                observed.add(access.variable());
            }
            if (!access.atomic()
                    || Scope.of(access.coherence().scope()) < Scope.DEVICE
                    || widths.computeIfAbsent(access.variable(), _ -> access.width()) != access.width()) {
                mixed.add(access.variable());
            }
            if (!accumulates(access)) {
                ordered.add(access.variable());
            }
        }
    }

    private void findRetries(List<Node> body, boolean looped) {
        for (Node node : body) {
            switch (node) {
                case Node.If branch -> {
                    findRetries(branch.then(), looped);
                    findRetries(branch.otherwise(), looped);
                }
                case Node.Block block -> findRetries(block.body(), looped);
                case Node.Loop loop -> findRetries(loop.body(), true);
                case Instruction in -> {
                    MemoryAccess access = looped ? accesses.of(in) : null;
                    retries |= access != null
                            && accesses.onDevice(access)
                            && returns(access)
                            && (access.coherence().isVolatile()
                                    || access.coherence().scope() != Coherence.NO_SCOPE);
                }
                case Node.Jump _, Node.Exit _ -> {}
            }
        }
    }

    private boolean returns(MemoryAccess access) {
        return !Collections.disjoint(used, access.instruction().results());
    }

    /** Returns whether an atomic leaves the same memory in any order, and tells nobody anything. */
    private boolean accumulates(MemoryAccess access) {
        return !returns(access)
                && switch (access.op()) {
                    case ADD, SMIN, UMIN, SMAX, UMAX, AND, OR, XOR -> true;
                    default -> false;
                };
    }

    private boolean mayRace(MemoryAccess access) {
        if (!accesses.isContended(access)) {
            return false;
        }
        if (accesses.mayAlias(access) || ordered.contains(MemoryAccess.UNKNOWN)) {
            return true;
        }
        return accesses.isShared(access) ? intervals.mayConflict(access) : mixed.contains(access.variable());
    }

    private boolean signals(MemoryAccess access) {
        return fences.handOver()
                && (access.atomic() || (access.coherence().isVolatile() && !shader.vulkanMemoryModel()))
                && (observed.contains(access.variable())
                        || observed.contains(MemoryAccess.UNKNOWN)
                        || accesses.mayAlias(access));
    }

    /** Gives an access its site, and returns its classes of storage. */
    private int follow(MemoryAccess access) {
        Instruction in = access.instruction();
        boolean guess = guesses.contains(in);
        sites.put(
                in,
                new AccessSite(
                        in.origin(),
                        guess ? AccessSite.Form.ATOMIC_READ : form(access),
                        access.width(),
                        guess ? new Coherence(SpvScopeDevice, true, false) : Fences.coherence(access, accesses),
                        access.semantics(),
                        !access.writes() || returns(access),
                        signals(access),
                        updates.getOrDefault(in, AccessSite.Update.NONE),
                        polls.get(in),
                        binding(access.variable())));
        return accesses.classes(access);
    }

    private static AccessSite.Form form(MemoryAccess access) {
        if (!access.writes()) {
            return access.atomic() ? AccessSite.Form.ATOMIC_READ : AccessSite.Form.READ;
        }
        if (!access.atomic()) {
            return AccessSite.Form.WRITE;
        }
        return access.op() == AtomicOp.STORE ? AccessSite.Form.ATOMIC_STORE : AccessSite.Form.ATOMIC_UPDATE;
    }

    private Fault.@Nullable Binding binding(int variable) {
        List<Memory> memories = shader.program().memories();
        if (variable < memories.size()) {
            return variable == MemoryAccess.UNKNOWN ? null : Fault.Binding.of(memories.get(variable), 0);
        }
        if (variable - memories.size() >= shader.resources().size()) {
            return null;
        }
        Resource resource = shader.resources().get(variable - memories.size());
        return new Fault.Binding(resource.set(), resource.binding(), 0);
    }
}

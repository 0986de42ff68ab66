package dev.lanewise.check.undefined;

import dev.lanewise.check.Probe;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the parameters and memories that can ever hold an undefined value, and so need a shadow. */
final class Definedness {
    static final int DEFINED = 0;

    /** May be undefined, but then in all bits. */
    static final int WHOLE = 1;

    static final int PARTIAL = 2;

    private final Program program;
    private final MemoryAccesses accesses;
    private final boolean helpers;
    private final Set<Integer> initialized;
    private final Set<Node> idle = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<Value, Integer> levels = new HashMap<>();
    private final int[] memories;
    private final Set<Label> selections = new HashSet<>();
    private final Set<Integer> stored = new HashSet<>();
    private final Set<Integer> storedUndefined = new HashSet<>();
    private int choice;
    private boolean changed;

    Definedness(Program program, MemoryAccesses accesses, boolean helpers, Set<Integer> initialized) {
        this.initialized = initialized;
        this.program = program;
        this.accesses = accesses;
        this.helpers = helpers;
        this.memories = new int[program.memories().size()];
        for (MemoryAccess access : accesses.all()) {
            if (access.writes()) {
                stored.add(access.variable());
            }
        }
        findExposed(program.body(), new HashSet<>());
        findSelections(program.body(), new HashSet<>());
        do {
            changed = false;
            visit(program.body());
        } while (changed);
    }

    int of(Value value) {
        return levels.getOrDefault(value, DEFINED);
    }

    int ofMemory(int index) {
        return memories[index];
    }

    /** Returns whether a value that may be undefined is stored to a memory. */
    boolean receivesUndefined(int memory) {
        return storedUndefined.contains(memory);
    }

    /** Returns whether a block only chooses between values, as a select would. */
    boolean isSelection(Label label) {
        return selections.contains(label);
    }

    /** Returns whether a branch makes no difference: its arms only compute what is then dropped. */
    boolean isIdle(Node.If branch) {
        return idle.contains(branch);
    }

    /** Returns whether the contents of an access's memory are followed. What only the stage's driver writes is defined. */
    boolean follows(MemoryAccess access) {
        Memory memory = accesses.memory(access);
        if (memory == null || memory.perInvocation()) {
            return memory != null;
        }
        return memory.perWorkgroup()
                && !accesses.writesUnknown()
                && (memory.space() == Memory.Simple.WORKGROUP || stored.contains(access.variable()));
    }

    /** Returns whether an access is a load from a buffer at an index that may take a helper outside it. */
    boolean mayStray(MemoryAccess access) {
        return helpers
                && access.instruction().operation() instanceof Operation.Load
                && access.variable() != MemoryAccess.UNKNOWN
                && accesses.onDevice(access)
                && !(access.address().getLast() instanceof Constant);
    }

    /** Marks the memories that may be read before they are written. {@code filled} are those just written in full. */
    private void findExposed(List<Node> body, Set<Integer> filled) {
        Map<Integer, BitSet> words = new HashMap<>();
        List<Integer> own = new ArrayList<>();
        for (Node node : body) {
            MemoryAccess access = node instanceof Instruction instruction ? accesses.of(instruction) : null;
            if (access != null && follows(access)) {
                int variable = access.variable();
                if (access.op() != AtomicOp.STORE && !filled.contains(variable) && !initialized.contains(variable)) {
                    memories[variable] = WHOLE;
                } else if (accesses.isPrivate(access) && fills(access, words) && filled.add(variable)) {
                    own.add(variable);
                }
            } else if (node instanceof Instruction in && in.operation() instanceof Operation.Declare) {
                int variable = ((Constant) in.operand(0)).asInt();
                filled.remove(variable);
                words.remove(variable);
            } else if (node instanceof Node.If branch) {
                findExposed(branch.then(), filled);
                findExposed(branch.otherwise(), filled);
            } else if (node instanceof Node.Block block) {
                findExposed(block.body(), filled);
            } else if (node instanceof Node.Loop loop) {
                findExposed(loop.body(), filled);
            }
        }
        own.forEach(filled::remove);
    }

    private boolean fills(MemoryAccess store, Map<Integer, BitSet> words) {
        int size = program.memories().get(store.variable()).size() / 4;
        if (store.op() != AtomicOp.STORE
                || !(store.address().getLast() instanceof Constant index)
                || index.bits() < 0
                || index.bits() >= size) {
            return false;
        }
        BitSet written = words.computeIfAbsent(store.variable(), _ -> new BitSet());
        written.set(index.asInt(), index.asInt() + store.operand().type().width() / 4);
        return written.nextClearBit(0) >= size;
    }

    /** Returns whether a body only computes, and adds the blocks outside it that it jumps to. */
    private boolean findSelections(List<Node> body, Set<Label> targets) {
        boolean pure = true;
        for (Node node : body) {
            pure &= switch (node) {
                case Instruction instruction ->
                    (instruction.operation().effect() != Effect.WRITES
                                    && !(instruction.operation() instanceof Subgroup))
                            || instruction.operation() instanceof Probe
                            || instruction.operation() instanceof Operation.Note;
                case Node.If branch -> {
                    Set<Label> own = new HashSet<>();
                    boolean then = findSelections(branch.then(), own);
                    boolean computes = findSelections(branch.otherwise(), own) && then;
                    targets.addAll(own);
                    if (computes && own.isEmpty()) {
                        idle.add(branch);
                    }
                    yield computes;
                }
                case Node.Block block -> {
                    Set<Label> own = new HashSet<>();
                    boolean computes = findSelections(block.body(), own);
                    own.remove(block.label());
                    targets.addAll(own);
                    if (computes && own.isEmpty()) {
                        selections.add(block.label());
                    }
                    yield computes;
                }
                case Node.Loop loop -> {
                    findSelections(loop.body(), targets);
                    yield false;
                }
                case Node.Jump jump -> {
                    targets.add(jump.target());
                    yield true;
                }
                case Node.Exit _ -> false;
            };
        }
        return pure;
    }

    private void visit(List<Node> body) {
        for (Node node : body) {
            switch (node) {
                case Instruction instruction -> {
                    int level = level(instruction);
                    for (int n = 0;
                            level != DEFINED && n < instruction.results().size();
                            n++) {
                        levels.put(instruction.results().get(n), level);
                    }
                }
                case Node.If branch -> {
                    choice = Math.max(choice, Math.min(WHOLE, of(branch.condition())));
                    visit(branch.then());
                    visit(branch.otherwise());
                }
                case Node.Block block -> {
                    int outer = choice;
                    choice = DEFINED;
                    visit(block.body());
                    for (int n = 0;
                            isSelection(block.label())
                                    && n < block.label().parameters().size();
                            n++) {
                        raise(block.label().parameters().get(n), choice);
                    }
                    choice = Math.max(outer, choice);
                }
                case Node.Loop loop -> {
                    pass(loop.initial(), loop.parameters());
                    visit(loop.body());
                    pass(loop.next(), loop.parameters());
                }
                case Node.Jump jump -> pass(jump.arguments(), jump.target().parameters());
                case Node.Exit _ -> {}
            }
        }
    }

    private void pass(List<Value> arguments, List<Temp> parameters) {
        for (int n = 0; n < parameters.size(); n++) {
            raise(parameters.get(n), of(arguments.get(n)));
        }
    }

    private void raise(Temp parameter, int level) {
        int capped = parameter.type() == Type.BOOL ? Math.min(WHOLE, level) : level;
        if (capped > of(parameter)) {
            levels.put(parameter, capped);
            changed = true;
        }
    }

    private int level(Instruction instruction) {
        MemoryAccess access = accesses.of(instruction);
        if (access != null) {
            return follows(access)
                    ? memory(access)
                    : access.isTexel() || (access.atomic() && helpers) || mayStray(access) ? WHOLE : DEFINED;
        }
        int given = DEFINED;
        for (Value operand : instruction.operands()) {
            given = Math.max(given, of(operand));
        }
        return switch (instruction.operation()) {
            case Op op when Propagation.keepsBits(op) -> given;
            case Op op when Propagation.splitsBits(op) -> given == DEFINED ? DEFINED : PARTIAL;
            case Subgroup.Ballot _ -> given == DEFINED ? DEFINED : PARTIAL;
            case Subgroup.First _ -> given;
            case Subgroup.Shuffle _ -> Math.max(WHOLE, given);
            case UndefinedProbe.Mark _ ->
                instruction.operand(1).type() == Type.BOOL ? Math.max(WHOLE, of(instruction.operand(0))) : PARTIAL;
            case Probe _ -> DEFINED;
            case Operation.Undefined _, Derivative _ -> WHOLE;
            case ImageOperation image when image.needsDerivatives() -> WHOLE;
            default -> Math.min(WHOLE, given);
        };
    }

    private int memory(MemoryAccess access) {
        int variable = access.variable();
        int level = access.op() == AtomicOp.LOAD ? DEFINED : of(access.operand());
        if (level != DEFINED) {
            storedUndefined.add(variable);
        }
        boolean piecemeal = ((Operation.Access) access.instruction().operation()).width() < 4
                || (access.writes() && (access.op() == AtomicOp.AND || access.op() == AtomicOp.OR));
        if (piecemeal && Math.max(level, memories[variable]) != DEFINED) {
            level = PARTIAL;
        }
        if (level > memories[variable]) {
            memories[variable] = level;
            changed = true;
        }
        return memories[variable];
    }
}

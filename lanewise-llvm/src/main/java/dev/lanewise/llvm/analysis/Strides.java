package dev.lanewise.llvm.analysis;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Prepared;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Stride} of every value, which says where accesses can move whole vectors. */
public final class Strides {
    private final Prepared prepared;
    private final BatchShape shape;
    private final Patterns patterns;
    private final int width;
    private final Stride unknown;
    private final Map<Value, Stride> strides = new HashMap<>();
    private boolean stale;

    Strides(Prepared prepared, BatchShape shape, Patterns patterns, int width) {
        this.prepared = prepared;
        this.shape = shape;
        this.patterns = patterns;
        this.width = width;
        this.unknown = Stride.uniform(width, 1, 0);
        visit(prepared.prologue());
        do {
            stale = false;
            visit(prepared.program().body());
        } while (stale);
    }

    public Stride of(Value value) {
        if (value instanceof Constant constant) {
            return Stride.constant(width, value.type() == Type.I32 ? constant.asInt() : 0);
        }
        return strides.getOrDefault(value, unknown);
    }

    /** Returns the size of the groups of a vector's lanes that belong to one workgroup. */
    public int workgroupGroup() {
        BatchShape.Workgroups workgroup = shape.workgroup();
        return workgroup.single() || workgroup.lanes() == 0
                ? width
                : Math.min(width, Integer.lowestOneBit(workgroup.lanes()));
    }

    private void visit(List<Node> nodes) {
        for (Node node : nodes) {
            switch (node) {
                case Instruction instruction -> {
                    for (Temp result : instruction.results()) {
                        strides.put(result, checked(result, stride(instruction, result)));
                    }
                }
                case Node.If branch -> {
                    visit(branch.then());
                    visit(branch.otherwise());
                }
                case Node.Block block -> visit(block.body());
                case Node.Loop loop -> {
                    pass(loop.parameters(), loop.initial(), false);
                    visit(loop.body());
                    stale |= pass(loop.parameters(), loop.next(), false);
                }
                case Node.Jump jump ->
                    pass(
                            jump.target().parameters(),
                            jump.arguments(),
                            prepared.rates().divergent(jump.target()));
                case Node.Exit _ -> {}
            }
        }
    }

    /** Returns whether a parameter has lost anything. Lanes that a divergent jump leaves out hold anything. */
    private boolean pass(List<Temp> parameters, List<Value> arguments, boolean divergent) {
        boolean changed = false;
        for (int n = 0; n < parameters.size(); n++) {
            Temp parameter = parameters.get(n);
            Stride argument = of(arguments.get(n));
            if (divergent && prepared.rates().of(parameter).perLane()) {
                argument = argument.asGuess();
            }
            Stride before = strides.get(parameter);
            Stride after = checked(parameter, before == null ? argument : before.meet(argument));
            strides.put(parameter, after);
            changed |= before == null || !after.isAsStrongAs(before);
        }
        return changed;
    }

    /** A uniform value is equal in all lanes, however it came about. */
    private Stride checked(Temp temp, Stride stride) {
        boolean uniform = !prepared.rates().of(temp).perLane();
        if (uniform && (!stride.certain() || stride.equalGroup() < width)) {
            return Stride.uniform(width, width, 0);
        }
        return temp.type() == Type.I32 ? stride : equal(stride.equalGroup(), stride.certain());
    }

    private Stride equal(int group, boolean certain) {
        return new Stride(group, unknown.deltas(), 0, certain || group == 1);
    }

    private Stride stride(Instruction instruction, Temp result) {
        int[] pattern = patterns.of(result);
        if (pattern != null) {
            return Stride.of(pattern, width);
        }
        int subgroup = Math.min(width, shape.subgroupSize());
        Operation operation = instruction.operation();
        if (operation instanceof Op op) {
            Stride known = result.type() == Type.I32 ? integer(op, instruction) : null;
            return known != null ? known : ofEqualOperands(instruction, width);
        }
        if (operation instanceof Input input) {
            return shape.workgroup().uniformInputs().contains(input) ? equal(workgroupGroup(), true) : unknown;
        }
        if (operation instanceof Operation.Load) {
            Memory memory = prepared.program().memoryOf(instruction.operand(0));
            if (memory == null || memory.perInvocation()) {
                return unknown;
            }
            Stride equal = ofEqualOperands(instruction, memory.perWorkgroup() ? workgroupGroup() : width);
            // Lanes that are off need not load.
            return equal.asGuess();
        }
        if (operation instanceof Subgroup.Combine combine && combine.span() == Subgroup.Span.ALL) {
            return equal(
                    combine.cluster() > 0 ? Math.min(subgroup, Integer.highestOneBit(combine.cluster())) : subgroup,
                    true);
        }
        return operation instanceof Subgroup.First || operation instanceof Subgroup.Ballot
                ? equal(subgroup, true)
                : unknown;
    }

    private Stride ofEqualOperands(Instruction instruction, int most) {
        int group = most;
        boolean certain = true;
        for (Value operand : instruction.operands()) {
            Stride stride = of(operand);
            group = Math.min(group, stride.equalGroup());
            certain &= stride.certain();
        }
        return equal(group, certain);
    }

    private @Nullable Stride integer(Op op, Instruction instruction) {
        Value last = instruction.operands().getLast();
        Stride a = of(instruction.operand(0));
        Stride b = of(last);
        if (last instanceof Constant constant && instruction.operands().size() == 2) {
            Stride known = withConstant(op, a, constant.asInt());
            if (known != null) {
                return known;
            }
        }
        return switch (op) {
            case IADD, ISUB -> sum(op, a, b);
            case IMUL -> {
                Stride equal = ofEqualOperands(instruction, width);
                int zeros = equal.certain() && a.certain() && b.certain() ? a.trailingZeros() + b.trailingZeros() : 0;
                yield new Stride(equal.group(), equal.deltas(), Math.min(32, zeros), equal.certain());
            }
            // Clamps and wraps mostly leave neighbours as they are.
            case IMIN_S, IMIN_U, IMAX_S, IMAX_U -> a.equalGroup() == width ? passed(b, a) : passed(a, b);
            case IREM_S, IREM_U -> passed(a, b);
            default -> null;
        };
    }

    private @Nullable Stride passed(Stride value, Stride limit) {
        boolean stepping = value.equalGroup() < value.group();
        return stepping && limit.equalGroup() >= value.group()
                ? new Stride(value.group(), value.deltas(), 0, false)
                : null;
    }

    private Stride sum(Op op, Stride a, Stride b) {
        int[] deltas = new int[width];
        for (int lane = 0; lane < width; lane++) {
            deltas[lane] = (int) op.apply(a.deltas()[lane], b.deltas()[lane], 0);
        }
        return new Stride(
                Math.min(a.group(), b.group()),
                deltas,
                Math.min(a.alignment(), b.alignment()),
                a.certain() && b.certain());
    }

    private @Nullable Stride withConstant(Op op, Stride a, int k) {
        int zeros = a.alignment();
        // No carry passes from the deltas' low bits into the base, so bitwise operations take the two apart.
        boolean apart = a.equalGroup(zeros) == a.group();
        return switch (op) {
            case IMUL -> mapped(op, a, k, a.group(), zeros + Integer.numberOfTrailingZeros(k), true);
            case ISHL -> mapped(op, a, k, a.group(), zeros + (k & 31), true);
            case IAND -> {
                if (zeros >= 32 - Integer.numberOfLeadingZeros(k)) {
                    yield mapped(op, a, k, width, 32, true);
                }
                int cleared = Integer.numberOfTrailingZeros(k);
                if (apart) {
                    yield mapped(op, a, k, a.group(), Math.max(zeros, cleared), true);
                }
                yield Integer.bitCount(k + 1) == 1 ? mapped(op, aligned(a), k, a.group(), zeros, false) : null;
            }
            case IOR, IXOR -> apart ? mapped(op, a, k, a.group(), zeros, true) : null;
            case ISHR_U, ISHR_S ->
                apart
                        ? mapped(op, a, k, a.group(), zeros == 32 ? 32 : Math.max(0, zeros - (k & 31)), true)
                        : mapped(Op.ISHR_S, zeros >= (k & 31) ? a : aligned(a), k, a.group(), 0, false);
            default -> null;
        };
    }

    /** Returns the deltas that a value has if each group starts on a round number. */
    private Stride aligned(Stride a) {
        int[] deltas = new int[width];
        for (int lane = 0; lane < width; lane++) {
            deltas[lane] = a.distance(lane, a.group());
        }
        return new Stride(a.group(), deltas, 0, false);
    }

    private Stride mapped(Op op, Stride a, int k, int group, int alignment, boolean certain) {
        int[] deltas = new int[width];
        for (int lane = 0; lane < width; lane++) {
            deltas[lane] = (int) op.apply(a.deltas()[lane], k, 0);
        }
        return new Stride(group, deltas, Math.min(32, alignment), certain && a.certain());
    }
}

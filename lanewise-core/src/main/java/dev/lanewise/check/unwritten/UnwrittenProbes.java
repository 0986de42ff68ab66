package dev.lanewise.check.unwritten;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.footprint.Variable;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tests the reads of some variables for the fill pattern. A value that is stored just as it was read is not used. */
final class UnwrittenProbes extends Rewriter {
    /** A word that was read, and whether it looks like the pattern. */
    private record Word(Value suspect, Value handle, Value index, Value bits) {}

    /** A result before it was marked. It has a {@code word} if it is one or two whole ones of a buffer. */
    private record Unmarked(Value value, @Nullable Word word) {}

    private final UnwrittenCheck check;
    private final Program program;
    private final MemoryAccesses accesses;
    private final Set<Variable> suspects;

    /** By the original's values. */
    private final Map<Value, Unmarked> unmarked = new HashMap<>();

    UnwrittenProbes(UnwrittenCheck check, Program program, Set<Variable> suspects) {
        this.check = check;
        this.program = program;
        this.accesses = new MemoryAccesses(program, false);
        this.suspects = suspects;
    }

    @Override
    protected void instruction(Instruction in) {
        Variable variable = Variable.of(in, program, accesses);
        MemoryAccess access = accesses.of(in);
        if (variable != null && access != null && access.op() == AtomicOp.STORE) {
            store(in, access);
        } else if (variable == null || !(suspects.contains(variable) || mayBeSuspect(variable))) {
            super.instruction(in);
            Unmarked read = in.operands().size() == 1 ? unmarked.get(in.operand(0)) : null;
            if (read != null && in.operation() instanceof Op op && keepsBits(op)) {
                unmarked.put(in.result(), new Unmarked(out.op(op, read.value()), read.word()));
            }
        } else if (in.operation() instanceof ImageOperation operation) {
            readTexel(in, operation, access);
        } else if (in.operation() instanceof Operation.Access operation && access != null) {
            read(in, operation, access);
        }
    }

    /** The optimiser may have found out which variable a handle names. */
    private boolean mayBeSuspect(Variable variable) {
        return suspects.contains(new Variable(variable.image(), Variable.ANY));
    }

    private static boolean keepsBits(Op op) {
        return op == Op.F_TO_BITS || op == Op.BITS_TO_F || op == Op.D_TO_BITS || op == Op.BITS_TO_D;
    }

    private void store(Instruction in, MemoryAccess access) {
        List<Value> operands = map(in.operands());
        for (int n = access.address().size(); n < operands.size(); n++) {
            Unmarked read = unmarked.get(in.operand(n));
            if (read != null) {
                operands.set(n, read.value());
                Word word = read.word();
                if (word != null && in.operation() instanceof Operation.Store store && store.width() >= 4) {
                    out.effect(
                            new CopyProbe(check, store.width()),
                            word.suspect(),
                            word.handle(),
                            word.index(),
                            word.bits(),
                            operands.get(0),
                            operands.get(1));
                }
            }
        }
        copy(in, operands);
    }

    private void read(Instruction in, Operation.Access operation, MemoryAccess access) {
        super.instruction(in);
        Value value = map(in.result());
        Value handle = map(in.operand(0));
        Value index = out.op(Op.IDIV_U, map(in.operand(1)), Constant.i32(4 / operation.unit()));
        boolean narrow = operation.width() < 4;
        if ((narrow && access.atomic()) || value.type() == Type.BOOL) {
            return;
        }
        Value bits =
                narrow ? out.value(new Operation.Load(4, access.coherence()), Type.I32, handle, index) : low(value);
        Value suspect =
                out.op(Op.IEQ, out.op(Op.IAND, bits, Constant.i32(FillPattern.MASK)), Constant.i32(FillPattern.TAG));
        UnwrittenRead read = new UnwrittenRead(check.memory(), narrow, buildsOn(access));
        out.effect(read, suspect, handle, index, bits);
        Value undefined =
                narrow ? out.select(suspect, Constant.i32((1 << (8 * operation.width())) - 1), Constant.ZERO) : suspect;
        bind(in.result(), read.mark(out, value, undefined, List.of()));
        unmarked.put(in.result(), new Unmarked(value, narrow ? null : new Word(suspect, handle, index, bits)));
    }

    /** Returns whether an access leaves in memory something that it made from what was there. A mask may define it. */
    private static boolean buildsOn(@Nullable MemoryAccess access) {
        return access != null
                && access.writes()
                && switch (access.op()) {
                    case LOAD, STORE, EXCHANGE, COMPARE_EXCHANGE, AND, OR -> false;
                    default -> true;
                };
    }

    private Value low(Value value) {
        return switch (value.type()) {
            case F32 -> out.op(Op.F_TO_BITS, value);
            case I64 -> out.op(Op.LLOW, value);
            case F64 -> out.op(Op.LLOW, out.op(Op.D_TO_BITS, value));
            case I32, BOOL -> value;
        };
    }

    private void readTexel(Instruction in, ImageOperation operation, @Nullable MemoryAccess access) {
        UnwrittenRead read = new UnwrittenRead(check.memory(), false, buildsOn(access));
        Value undefined = out.values(new TexelProbe(read, operation), List.of(Type.BOOL), map(in.operands()))
                .getFirst();
        super.instruction(in);
        for (Temp result : in.results()) {
            unmarked.put(result, new Unmarked(map(result), null));
            bind(result, read.mark(out, map(result), undefined, List.of()));
        }
    }
}

package dev.lanewise.pipeline.emulation;

import static org.lwjgl.util.spvc.Spv.SpvOpExtInst;
import static org.lwjgl.util.spvc.Spv.SpvOpFAdd;
import static org.lwjgl.util.spvc.Spv.SpvOpFSub;
import static org.lwjgl.util.spvc.Spv.SpvOpIAdd;
import static org.lwjgl.util.spvc.Spv.SpvOpIMul;
import static org.lwjgl.util.spvc.Spv.SpvOpISub;
import static org.lwjgl.util.spvc.Spv.SpvOpShiftLeftLogical;

import dev.lanewise.device.Precision;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvType;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Rewrites a shader's floats as a device of some {@link Precision} computes them. */
public final class FloatEmulation extends Rewriter {
    /** The least magnitude that {@code RelaxedPrecision} must keep. */
    private static final float LEAST_RELAXED = 0x1p-14f;

    private final FloatRules rules;
    private final Precision precision;
    private final Predicate<Location> wanted;
    private final Set<Location> changed = new LinkedHashSet<>();

    private FloatEmulation(Lowered shader, Precision precision, Predicate<Location> wanted) {
        this.rules = new FloatRules(shader);
        this.precision = precision;
        this.wanted = wanted;
    }

    /** Returns the shader with those of its lines changed that are {@code wanted}. */
    public static Lowered apply(Lowered shader, Precision precision, Predicate<Location> wanted) {
        return shader.withProgram(new FloatEmulation(shader, precision, wanted).run(shader.program()));
    }

    /** Returns the lines that a precision changes, in the order of the program. */
    public static List<Location> lines(Lowered shader, Precision precision) {
        FloatEmulation pass = new FloatEmulation(shader, precision, _ -> true);
        pass.run(shader.program());
        return List.copyOf(pass.changed);
    }

    private Program run(Program program) {
        if (precision == Precision.FULL || rules.isExact() || (precision == Precision.FLUSH && !rules.mayFlush())) {
            return program;
        }
        // Compilers fuse across variables. The rest goes first, before equal operations with other decorations are
        // shared.
        return rewrite(precision == Precision.FUSED ? Optimizer.simplify(program) : program);
    }

    @Override
    protected void instruction(Instruction in) {
        List<Value> operands = map(in.operands());
        Location line = in.origin().location();
        boolean done = wanted.test(line)
                && switch (precision) {
                    case MEDIUMP -> relax(in, operands);
                    case FLUSH ->
                        rules.computes(in.origin())
                                && in.operation() instanceof Op
                                && narrow(in, operands, value -> zeroBelow(value, Float.MIN_NORMAL));
                    case FUSED -> replace(in, fused(in, operands));
                    case UNFUSED -> replace(in, unfused(in, operands));
                    case FORMULA -> replace(in, formula(in, operands));
                    case FULL -> false;
                };
        if (done) {
            changed.add(line);
        } else {
            copy(in, operands);
        }
    }

    private boolean replace(Instruction in, @Nullable Value result) {
        if (result != null) {
            bind(in.result(), result);
        }
        return result != null;
    }

    private boolean relax(Instruction in, List<Value> operands) {
        if (!rules.isRelaxed(in.origin()) || in.operation() instanceof UndefinedIf) {
            return false;
        }
        SpirvType type = rules.scalar(in.origin());
        if (type instanceof SpirvType.IntType integer && integer.bits() == Integer.SIZE) {
            return replace(in, shortInteger(in, operands, integer.signed()));
        }
        return type instanceof SpirvType.FloatType real
                && real.bits() == Float.SIZE
                && narrow(in, operands, value -> zeroBelow(out.op(Op.FROUND_HALF, value), LEAST_RELAXED));
    }

    private @Nullable Value shortInteger(Instruction in, List<Value> operands, boolean signed) {
        int opcode = rules.opcode(in.origin());
        boolean grows =
                opcode == SpvOpIAdd || opcode == SpvOpISub || opcode == SpvOpIMul || opcode == SpvOpShiftLeftLogical;
        if (!grows || !(in.operation() instanceof Op op) || op.result() != Type.I32) {
            return null;
        }
        Constant half = Constant.i32(Short.SIZE);
        return out.op(
                signed ? Op.ISHR_S : Op.ISHR_U,
                out.op(Op.ISHL, out.op(op, operands.toArray(new Value[0])), half),
                half);
    }

    /** Applies a change to an instruction's single-precision results and, if it is arithmetic, to its operands. */
    private boolean narrow(Instruction in, List<Value> operands, UnaryOperator<Value> change) {
        boolean arithmetic = in.operation() instanceof Op op && op.operands().contains(Type.F32);
        if (in.operation() == Op.F_TO_BITS
                || (!arithmetic && in.results().stream().noneMatch(result -> result.type() == Type.F32))) {
            return false;
        }
        if (arithmetic) {
            operands.replaceAll(operand -> operand.type() == Type.F32 ? change.apply(operand) : operand);
        }
        copy(in, operands);
        for (Temp result : in.results()) {
            if (result.type() == Type.F32) {
                bind(result, change.apply(map(result)));
            }
        }
        return true;
    }

    private Value zeroBelow(Value value, float least) {
        Value tiny = out.op(Op.FLT, out.op(Op.FABS, value), Constant.f32(least));
        return out.select(tiny, out.op(Op.FMUL, value, Constant.f32(0)), value);
    }

    private @Nullable Value fused(Instruction in, List<Value> operands) {
        int opcode = rules.opcode(in.origin());
        boolean single = in.operation() == Op.FADD || in.operation() == Op.FSUB;
        boolean subtracts = in.operation() == Op.FSUB || in.operation() == Op.DSUB;
        if ((opcode != SpvOpFAdd && opcode != SpvOpFSub)
                || !(single || subtracts || in.operation() == Op.DADD)
                || !rules.mayContract(in.origin())) {
            return null;
        }
        for (int side = 0; side < 2; side++) {
            Instruction product = Nodes.defined(operands.get(side), single ? Op.FMUL : Op.DMUL);
            if (product != null && rules.mayContract(product.origin())) {
                Op negate = single ? Op.FNEG : Op.DNEG;
                Value factor = subtracts && side == 1 ? out.op(negate, product.operand(0)) : product.operand(0);
                Value addend = subtracts && side == 0 ? out.op(negate, operands.get(1)) : operands.get(1 - side);
                return out.op(single ? Op.FFMA : Op.DFMA, factor, product.operand(1), addend);
            }
        }
        return null;
    }

    private @Nullable Value unfused(Instruction in, List<Value> operands) {
        boolean single = in.operation() == Op.FFMA;
        if (!(single || in.operation() == Op.DFMA) || !rules.computes(in.origin()) || !rules.mayContract(in.origin())) {
            return null;
        }
        return out.op(
                single ? Op.FADD : Op.DADD,
                out.op(single ? Op.FMUL : Op.DMUL, operands.get(0), operands.get(1)),
                operands.get(2));
    }

    private @Nullable Value formula(Instruction in, List<Value> operands) {
        if (!(in.operation() instanceof Op op) || rules.opcode(in.origin()) != SpvOpExtInst) {
            return null;
        }
        boolean half = rules.scalar(in.origin()) instanceof SpirvType.FloatType real && real.bits() == Short.SIZE;
        return new Formulas(out, half).of(op, operands);
    }
}

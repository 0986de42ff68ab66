package dev.lanewise.jit;

import static java.lang.constant.ConstantDescs.CD_Object;

import dev.lanewise.engine.Code;
import dev.lanewise.engine.Move;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.MethodModel;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Writes the class of one kernel. Registers are arguments, so equal segments give equal bytes. */
final class KernelWriter {
    private static final ClassDesc NAME = ClassDesc.of(Kernel.class.getName() + "Code");
    private static final MethodTypeDesc RUN =
            MethodTypeDesc.of(ConstantDescs.CD_void, CD_Object.arrayType(), VectorApi.INT_ARRAY, VectorApi.INT_ARRAY);

    private static final int LONGEST_METHOD = 8000;

    private final Signature signature;
    private final VectorLoop loop;
    private final VectorApi api;
    private final VectorOps ops;
    private final VectorAccess accesses;

    /** Expands and shares the segment's operations. */
    private final Builder primitives = new Builder();

    private final Map<Value, Value> expanded = new HashMap<>();
    private final Steps steps;
    private final Map<Value, Integer> words = new HashMap<>();
    private int written;

    private KernelWriter(Signature signature, VectorLoop loop, boolean pairs) {
        this.signature = signature;
        this.loop = loop;
        this.api = loop.api;
        this.steps = new Steps(api.code, pairs);
        this.ops = new VectorOps(api, this::push);
        this.accesses = new VectorAccess(loop, signature);
    }

    /**
     * Returns the class, and fills in its signature. Of the results, only those that are {@code needed} later are stored.
     *
     * @param pairs whether it may take two vectors at a time
     */
    static byte[] write(
            List<Code> codes,
            Map<Instruction, Segments.Compiled> forms,
            Predicate<Temp> needed,
            Signature signature,
            boolean direct,
            boolean pairs) {
        Constants constants = new Constants(NAME);
        return Classes.write(NAME, Kernel.class, builder -> {
            builder.withMethodBody("run", RUN, ClassFile.ACC_PUBLIC, code -> {
                VectorLoop loop = new VectorLoop(code, constants, direct);
                KernelWriter writer = new KernelWriter(signature, loop, pairs);
                codes.forEach(one -> writer.instruction(one, forms, needed));
                loop.write(signature, writer.steps.vectors(), () -> writer.steps.write(loop::select));
            });
            constants.declare(builder);
        });
    }

    /** Returns whether a kernel's method is short enough for HotSpot to compile it. */
    static boolean isCompilable(byte[] kernel) {
        for (MethodModel method : ClassFile.of().parse(kernel).methods()) {
            if (method.findAttribute(Attributes.code()).orElseThrow().codeLength() > LONGEST_METHOD) {
                return false;
            }
        }
        return true;
    }

    private void instruction(Code code, Map<Instruction, Segments.Compiled> forms, Predicate<Temp> needed) {
        Instruction instruction = code.instruction();
        if (instruction.operation() instanceof Move move) {
            move(operand(code, 0), code.results()[0], move.masked());
            return;
        }
        if (instruction.operation() instanceof Op op) {
            Value[] operands = new Value[code.operands().length];
            Arrays.setAll(operands, n -> operand(code, n));
            expanded.put(instruction.result(), new Expansion(primitives).apply(op, operands));
            for (; written < primitives.nodes().size(); written++) {
                Instruction primitive = (Instruction) primitives.nodes().get(written);
                compute((Op) primitive.operation(), primitive.operands(), primitive.result());
            }
        } else {
            Segments.Compiled seen = Objects.requireNonNull(forms.get(instruction));
            Form form = seen.form();
            boolean store = instruction.results().isEmpty();
            Signature.Access access =
                    signature.access(Objects.requireNonNull(code.address()), form, store, store && !seen.buffer());
            if (store) {
                Value value = operand(code, 2);
                steps.add(List.of(value), null, 0, () -> accesses.store(access, () -> push(value)));
                return;
            }
            Value index = form instanceof Form.Computed ? operand(code, 1) : Constant.ZERO;
            Temp loaded = new Temp(Type.I32);
            steps.add(List.of(index), loaded, 0, () -> accesses.load(access, () -> push(index)));
            boolean floats = instruction.result().type() == Type.F32;
            expanded.put(
                    instruction.result(), floats ? compute(Op.BITS_TO_F, List.of(loaded), new Temp(Type.F32)) : loaded);
        }
        Temp result = instruction.result();
        if (needed.test(result)) {
            store(Objects.requireNonNull(expanded.get(result)), signature.vector(code.results()[0], result.type()));
        }
    }

    private void move(Value value, int register, boolean masked) {
        Type type = value.type();
        int place = signature.vector(register, type);
        if (masked) {
            Temp active = new Temp(Type.BOOL);
            steps.add(List.of(), active, 0, () -> loop.active(-1));
            store(compute(Op.select(type), List.of(active, value, read(place, type)), new Temp(type)), place);
        } else {
            store(value, place);
        }
    }

    private Value compute(Op op, List<Value> operands, Temp result) {
        steps.add(operands, result, VectorOps.cycles(op), () -> ops.write(op, operands));
        return result;
    }

    private Value read(int place, Type type) {
        Temp result = new Temp(type);
        steps.add(List.of(), result, 0, () -> loop.read(place, type));
        return result;
    }

    private void store(Value value, int place) {
        steps.add(List.of(value), null, 0, () -> loop.write(place, value.type(), () -> push(value)));
    }

    /** Returns an operand among the primitives. One from outside is read now, while its register still holds it. */
    private Value operand(Code code, int position) {
        Value value = code.instruction().operand(position);
        if (value instanceof Constant) {
            return value;
        }
        Value known = expanded.get(value);
        if (known == null) {
            // A new value, so that folding cannot look behind it at what the kernel does not have.
            int register = code.operands()[position];
            if (register >= 0) {
                known = read(signature.vector(register, value.type()), value.type());
            } else {
                known = new Temp(value.type());
                words.put(known, signature.scalar(register, value.type()));
            }
            expanded.put(value, known);
        }
        return known;
    }

    /** Pushes a value. A uniform one is spread over a vector when it is first needed. */
    private void push(Value value) {
        if (steps.push(value)) {
            return;
        }
        if (value.type() == Type.BOOL) {
            loop.mask(() -> {
                pushBits(value);
                api.code.lneg();
            });
        } else {
            api.broadcast(Species.of(value.type()), () -> pushBits(value));
        }
        api.code.dup();
        steps.keepUniform(value);
    }

    private void pushBits(Value uniform) {
        if (uniform instanceof Constant constant) {
            api.code.loadConstant(constant.asInt());
        } else {
            loop.word(Objects.requireNonNull(words.get(uniform)));
        }
        api.code.i2l();
    }
}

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
import java.lang.classfile.ClassFile;
import java.lang.classfile.TypeKind;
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
    private static final MethodTypeDesc RUN = MethodTypeDesc.of(
            ConstantDescs.CD_void,
            CD_Object.arrayType(),
            VectorApi.INT_ARRAY,
            VectorApi.INT_ARRAY,
            ConstantDescs.CD_int);

    private final Signature signature;
    private final VectorLoop loop;
    private final VectorApi api;
    private final VectorOps ops;
    private final VectorAccess accesses;

    /** Expands and shares the segment's operations; what it adds is written at once. */
    private final Builder primitives = new Builder();

    private final Map<Value, Value> expanded = new HashMap<>();
    private final Map<Value, Integer> locals = new HashMap<>();
    private final Map<Value, Integer> registers = new HashMap<>();
    private int written;

    private KernelWriter(Signature signature, VectorLoop loop) {
        this.signature = signature;
        this.loop = loop;
        this.api = loop.api;
        this.ops = new VectorOps(api, this::push);
        this.accesses = new VectorAccess(loop, signature);
    }

    /** Returns the class, and fills in its signature. Of the results, only those that are {@code needed} later are stored. */
    static byte[] write(List<Code> codes, Map<Instruction, Form> forms, Predicate<Temp> needed, Signature signature, boolean direct) {
 Constants constants = new Constants(NAME);
        return Classes.write(NAME, Kernel.class, builder -> {
            builder.withMethodBody("run", RUN, ClassFile.ACC_PUBLIC, code -> {
                VectorLoop loop = new VectorLoop(code, constants, direct);
                KernelWriter writer = new KernelWriter(signature, loop);
                loop.write(signature, () -> codes.forEach(one -> writer.instruction(one, forms, needed)));
            });
            constants.declare(builder);
        });
    }

    private void instruction(Code code, Map<Instruction, Form> forms, Predicate<Temp> needed) {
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
                ops.write((Op) primitive.operation(), primitive.operands());
                keep(primitive.result());
            }
        } else {
            Form form = Objects.requireNonNull(forms.get(instruction));
            boolean store = instruction.results().isEmpty();
            Signature.Access access = signature.access(Objects.requireNonNull(code.address()), form, store);
            if (store) {
                accesses.store(access, () -> push(operand(code, 2)));
                return;
            }
            accesses.load(access, () -> push(operand(code, 1)));
            Temp loaded = new Temp(Type.I32);
            expanded.put(instruction.result(), loaded);
            keep(loaded);
        }
        Temp result = instruction.result();
        if (needed.test(result)) {
            loop.write(
                    signature.vector(code.results()[0], result.type()),
                    result.type(),
                    () -> push(Objects.requireNonNull(expanded.get(result))));
        }
    }

    private void move(Value value, int register, boolean masked) {
        Type type = value.type();
        int place = signature.vector(register, type);
        Value merged = value;
        if (masked) {
            Temp before = new Temp(type);
            Temp active = new Temp(Type.BOOL);
            loop.read(place, type);
            keep(before);
            loop.active(-1);
            keep(active);
            ops.write(Op.select(type), List.of(active, value, before));
            merged = new Temp(type);
            keep(merged);
        }
        Value stored = merged;
        loop.write(place, type, () -> push(stored));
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
            known = new Temp(value.type());
            expanded.put(value, known);
            int register = code.operands()[position];
            if (register >= 0) {
                loop.read(signature.vector(register, value.type()), value.type());
                keep(known);
            } else {
                registers.put(known, signature.scalar(register, value.type()));
            }
        }
        return known;
    }

    private void keep(Value value) {
        int local = api.code.allocateLocal(TypeKind.REFERENCE);
        api.code.astore(local);
        locals.put(value, local);
    }

    private void push(Value value) {
        Integer local = locals.get(value);
        if (local != null) {
            api.code.aload(local);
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
        keep(value);
    }

    private void pushBits(Value uniform) {
        if (uniform instanceof Constant constant) {
            api.code.loadConstant(constant.asInt());
        } else {
            loop.word(Objects.requireNonNull(registers.get(uniform)));
 }
 api.code.i2l();
    }
}

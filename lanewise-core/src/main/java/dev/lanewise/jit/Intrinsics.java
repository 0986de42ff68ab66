package dev.lanewise.jit;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes, in place of each call of the Vector API, the one call of a HotSpot intrinsic that it comes down to. HotSpot
 * would inline some forty methods to get there, which is most of its time on a kernel. Until it has compiled a call,
 * the call runs its last argument, a {@link Fallback} that goes through the API after all.
 */
final class Intrinsics extends VectorApi {
    private static final ClassDesc INTS = Species.INTS.vector;

    private final Constants constants;

    Intrinsics(CodeBuilder code, Constants constants) {
        super(code);
        this.constants = constants;
    }

    @Override
    void lanewise(Species species, Operator operator, Runnable... operands) {
        boolean compares = operator.compares();
        code.loadConstant(VectorSupport.number(operator.opcode));
        shape(species, compares ? Shared.Sort.MASK : null);
        operands[0].run();
        for (int n = 1; n < operands.length; n++) {
            if (operator.shifts()) {
                lanewise(species, Operator.AND, operands[n], () -> broadcast(species, () -> code.loadConstant(31L)));
            } else {
                operands[n].run();
            }
        }
        code.aconst_null();
        int count = operands.length;
        String name = compares ? "compare" : count == 1 ? "unaryOp" : count == 2 ? "binaryOp" : "ternaryOp";
        call(name, species + " " + operator, compares ? MASK : species.vector, (api, in) -> {
            Runnable[] vectors = new Runnable[count];
            Arrays.setAll(vectors, n -> in.object(compares ? n + 1 : n, species.vector));
            api.lanewise(species, operator, vectors);
        });
    }

    @Override
    void shift(Species species, Operator operator, Runnable vector, Runnable count) {
        code.loadConstant(VectorSupport.number(operator.opcode));
        shape(species, null);
        push(vector, count);
        code.aconst_null();
        call(
                "broadcastInt",
                species + " " + operator,
                species.vector,
                (api, in) -> api.shift(species, operator, in.object(0, species.vector), in.index(1)));
    }

    @Override
    void logic(Operator operator, Runnable a, Runnable b) {
        code.loadConstant(VectorSupport.number(operator.opcode));
        type(Species.INTS, Shared.Sort.MASK);
        code.aconst_null();
        lanes(Species.INTS);
        push(a, b);
        code.aconst_null();
        call(
                "binaryOp",
                "mask " + operator,
                MASK,
                (api, in) -> api.logic(operator, in.object(0, MASK), in.object(1, MASK)));
    }

    @Override
    void blend(Species species, Runnable off, Runnable on, Runnable mask) {
        shape(species, Shared.Sort.MASK);
        push(off, on, mask);
        call(
                "blend",
                species.name(),
                species.vector,
                (api, in) ->
                        api.blend(species, in.object(0, species.vector), in.object(1, VECTOR), in.object(2, MASK)));
    }

    @Override
    void rearrange(Runnable ints, Runnable shuffle) {
        type(Species.INTS, Shared.Sort.VECTOR);
        type(Species.INTS, Shared.Sort.SHUFFLE);
        code.aconst_null();
        lanes(Species.INTS);
        push(ints, shuffle);
        code.aconst_null();
        call("rearrangeOp", "", INTS, (api, in) -> api.rearrange(in.object(0, INTS), in.object(1, SHUFFLE)));
    }

    @Override
    void castMask(Species from, Species to, Runnable mask) {
        conversion("VECTOR_OP_CAST", Shared.Sort.MASK, from, to, mask);
        call("convert", "mask " + to, MASK, (api, in) -> api.castMask(from, to, in.object(0, MASK)));
    }

    @Override
    void reinterpret(Species from, Species to, Runnable vector) {
        conversion("VECTOR_OP_REINTERPRET", Shared.Sort.VECTOR, from, to, vector);
        call("convert", "bits " + to, to.vector, (api, in) -> api.reinterpret(from, to, in.object(0, VECTOR)));
    }

    @Override
    void convert(Operator conversion, Species from, Species to, Runnable vector) {
        conversion(conversion.opcode, Shared.Sort.VECTOR, from, to, vector);
        call(
                "convert",
                conversion.name(),
                to.vector,
                (api, in) -> api.convert(conversion, from, to, in.object(0, VECTOR)));
    }

    private void conversion(String opcode, Shared.Sort sort, Species from, Species to, Runnable operand) {
        code.loadConstant(VectorSupport.number(opcode));
        type(from, sort);
        lanes(from);
        type(to, sort);
        lanes(to);
        operand.run();
        code.aconst_null();
    }

    @Override
    void broadcast(Species species, Runnable bits) {
        fromBits(species, Shared.Sort.VECTOR, bits, "MODE_BROADCAST");
        call("fromBitsCoerced", species.name(), species.vector, (api, in) -> api.broadcast(species, in.bits()));
    }

    @Override
    void allLanes() {
        fromBits(Species.INTS, Shared.Sort.MASK, () -> code.loadConstant(-1L), "MODE_BROADCAST");
        call("fromBitsCoerced", "all", MASK, (api, _) -> api.allLanes());
    }

    @Override
    void maskOf(Runnable bits) {
        Runnable low = () -> {
            bits.run();
            code.loadConstant((1L << VectorModule.LANES) - 1).land();
        };
        fromBits(Species.INTS, Shared.Sort.MASK, low, "MODE_BITS_COERCED_LONG_TO_MASK");
        call("fromBitsCoerced", "mask", MASK, (api, in) -> api.maskOf(in.bits()));
    }

    private void fromBits(Species species, Shared.Sort sort, Runnable bits, String mode) {
        type(species, sort);
        lanes(species);
        bits.run();
        code.loadConstant(VectorSupport.number(mode)).aconst_null();
    }

    @Override
    void bitsOf(Runnable mask) {
        code.loadConstant(VectorSupport.number("VECTOR_OP_MASK_TOLONG"));
        type(Species.INTS, Shared.Sort.MASK);
        lanes(Species.INTS);
        mask.run();
        call("maskReductionCoerced", "", ConstantDescs.CD_long, (api, in) -> api.bitsOf(in.object(0, MASK)));
    }

    @Override
    void load(Species species, Runnable array, Runnable index) {
        type(species, Shared.Sort.VECTOR);
        lanes(species);
        address(array, index);
        push(array, index);
        code.i2l().aconst_null();
        call(
                "load",
                species.name(),
                species.vector,
                (api, in) -> api.load(species, in.object(0, species.element.arrayType()), in.index(1)));
    }

    @Override
    void gather(Runnable array, Runnable offset, Runnable map, Runnable first) {
        shape(Species.INTS, null);
        type(Species.INTS, Shared.Sort.VECTOR);
        array.run();
        code.loadConstant(VectorSupport.ARRAY_BASE);
        lanewise(
                Species.INTS,
                Operator.ADD,
                () -> load(Species.INTS, map, first),
                () -> broadcast(Species.INTS, () -> {
                    offset.run();
                    code.i2l();
                }));
        code.aconst_null();
        push(array, offset, map, first);
        code.aconst_null();
        call(
                "loadWithMap",
                "",
                INTS,
                (api, in) -> api.gather(in.object(0, INT_ARRAY), in.index(1), in.object(2, INT_ARRAY), in.index(3)));
    }

    @Override
    void store(Species species, Runnable array, Runnable index, Runnable vector) {
        type(species, Shared.Sort.VECTOR);
        lanes(species);
        address(array, index);
        push(vector, array, index);
        code.i2l();
        call(
                "store",
                species.name(),
                CD_void,
                (api, in) -> api.store(
                        species, in.object(0, species.element.arrayType()), in.index(1), in.object(2, species.vector)));
    }

    @Override
    void storeMasked(Runnable array, Runnable index, Runnable ints, Runnable mask) {
        shape(Species.INTS, Shared.Sort.MASK);
        address(array, index);
        push(ints, mask, array, index);
        code.i2l();
        call(
                "storeMasked",
                "",
                CD_void,
                (api, in) ->
                        api.storeMasked(in.object(0, INT_ARRAY), in.index(1), in.object(2, INTS), in.object(3, MASK)));
    }

    /** Pushes an array of 32-bit elements, the byte offset of one of them, and that it is no memory segment. */
    private void address(Runnable array, Runnable index) {
        push(array, index);
        code.i2l()
                .iconst_2()
                .lshl()
                .loadConstant(VectorSupport.ARRAY_BASE)
                .ladd()
                .iconst_0();
    }

    /** Pushes a species' class of vectors, that of its masks or null, and its {@link #lanes}. */
    private void shape(Species species, Shared.@Nullable Sort mask) {
        type(species, Shared.Sort.VECTOR);
        if (mask == null) {
            code.aconst_null();
        } else {
            type(species, mask);
        }
        lanes(species);
    }

    private void lanes(Species species) {
        type(species, Shared.Sort.ELEMENT);
        code.loadConstant(species.lanes());
    }

    private void type(Species species, Shared.Sort sort) {
        constants.shared(this, Shared.type(species, sort), CD_Class);
    }

    private static void push(Runnable... operands) {
        for (Runnable operand : operands) {
            operand.run();
        }
    }

    /** Calls an intrinsic whose arguments, but for the fallback, are on the stack. {@code variant} tells its uses apart. */
    private void call(String name, String variant, ClassDesc result, Fallback.Body body) {
        VectorSupport.Intrinsic intrinsic = VectorSupport.intrinsic(name);
        String key = Shared.define(name + " " + variant, () -> Fallback.of(intrinsic.fallback(), body));
        constants.shared(this, key, ConstantDescs.CD_Object);
        code.invokestatic(VectorSupport.CLASS, name, intrinsic.type());
        if (!result.isPrimitive()) {
            code.checkcast(result);
        }
    }
}

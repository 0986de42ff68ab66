package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.device.Arrangement;
import dev.lanewise.device.Device;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.jit.Jit;
import dev.lanewise.matrix.MatrixExtension;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Machine code gives the interpreter's bits for cooperative matrices, which other tests hold to a scalar model. */
class MatricesTest {
    private static final int WORDS = 4096;
    private static final int[][] SHAPES = {{16, 16, 16}, {16, 8, 16}, {8, 8, 32}, {4, 4, 4}, {3, 6, 5}, {8, 32, 8}};

    @Test
    void loadsProductsAndStoresAgree() {
        for (int seed = 0; seed < Integer.getInteger("lanewise.programs", 16); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Device device = Device.DEFAULT
                    .withSubgroupSize(4 << random.nextInt(6))
                    .withArrangement(Arrangement.values()[seed % 4]);
            Program program = Programs.of(new Dim3(2 * device.subgroupSize(), 1, 1), out -> body(out, device, random));
            // Floats near 1, of either sign, so that no NaN's payload can differ.
            int[] input = random.ints(WORDS)
                    .map(bits -> (bits & 0x80FF_FFFF) | 0x3F00_0000)
                    .toArray();
            int[] expected = run(program, device, Jit.OFF, input);
            assertTrue(Arrays.stream(expected).anyMatch(word -> word != 0), "seed " + seed);
            assertArrayEquals(expected, run(program, device, Jit.FORCED, input), "seed " + seed);
        }
    }

    /** Each subgroup but one has a product of its own. The first starts before the input, and the last ends past the output. */
    private static void body(Builder out, Device device, SplittableRandom random) {
        Value group = out.op(Op.IMUL, Programs.builtIn(out, SpvBuiltInWorkgroupId, 0), Constant.i32(2));
        Value tile = out.op(Op.IADD, group, Programs.builtIn(out, SpvBuiltInSubgroupId, 0));
        out.branch(out.op(Op.IEQ, tile, Constant.i32(1)), out::exit, () -> {});
        int[] shape = SHAPES[random.nextInt(SHAPES.length)];
        MatrixLayout a =
                new MatrixLayout(shape[0], shape[2], MatrixLayout.Use.A, device.arrangement(), device.subgroupSize());
        MatrixLayout b =
                new MatrixLayout(shape[2], shape[1], MatrixLayout.Use.B, device.arrangement(), device.subgroupSize());
        MatrixLayout c = new MatrixLayout(
                shape[0], shape[1], MatrixLayout.Use.ACCUMULATOR, device.arrangement(), device.subgroupSize());
        Type type = random.nextBoolean()
                ? Type.F32
                : List.of(Type.I32, Type.I64, Type.F64).get(random.nextInt(3));
        List<Value> operands = new ArrayList<>();
        for (MatrixLayout layout : List.of(a, b, c)) {
            Operation load = new MatrixOperation.Load(
                    layout, type == Type.F32 || type == Type.F64 ? 4 : 1 << random.nextInt(3), random.nextBoolean());
            Value first = out.op(Op.IADD, out.op(Op.IMUL, tile, Constant.i32(100)), Constant.i32(-random.nextInt(9)));
            List<Value> address = List.of(Programs.INPUT, first, Constant.i32(random.nextInt(50)));
            out.values(load, Collections.nCopies(layout.length(), Type.I32), address)
                    .forEach(word -> operands.add(fromWord(out, word, type)));
        }
        MatrixOperation.Term term =
                type == Type.I32 && random.nextBoolean() ? MatrixOperation.Term.GREATEST : MatrixOperation.Term.PRODUCT;
        List<Temp> sums = out.values(
                new MatrixOperation.MultiplyAdd(a, b, c, term), Collections.nCopies(c.length(), type), operands);
        int width = 1 << random.nextInt(3);
        Value first = out.op(
                Op.IMIN_S,
                out.op(Op.IMUL, tile, Constant.i32(WORDS / 3 * 4 / width)),
                Constant.i32(WORDS * 4 / width - 41));
        List<Value> stored = new ArrayList<>(List.of(Programs.OUTPUT, first, Constant.i32(35)));
        sums.forEach(sum -> stored.add(toWord(out, sum)));
        out.values(new MatrixOperation.Store(c, width, random.nextBoolean()), List.of(), stored);
    }

    private static Value fromWord(Builder out, Value word, Type type) {
        return switch (type) {
            case F32 -> out.op(Op.BITS_TO_F, word);
            case F64 -> out.op(Op.F_TO_D, out.op(Op.BITS_TO_F, word));
            case I64 -> out.op(Op.I_TO_L_S, word);
            case I32, BOOL -> word;
        };
    }

    private static Value toWord(Builder out, Value value) {
        return switch (value.type()) {
            case F32 -> out.op(Op.F_TO_BITS, value);
            case F64 -> toWord(out, out.op(Op.D_TO_BITS, value));
            case I64 -> out.op(Op.IXOR, out.op(Op.LLOW, value), out.op(Op.LHIGH, value));
            case I32, BOOL -> value;
        };
    }

    /** Compiled runs get no handlers, so they fail unless every operation is machine code. */
    private static int[] run(Program program, Device device, Jit jit, int[] input) {
        Storage output = new Storage(4 * WORDS);
        Bindings bindings = new Bindings().bind(0, 0, Storage.of(input)).bind(0, 1, output);
        List<Extension> handlers = jit == Jit.OFF ? List.of(new MatrixExtension()) : List.of();
        new WorkgroupProgram(program, jit)
                .dispatch(
                        Grid.of(new Dim3(2, 1, 1)),
                        new Context(device, bindings, handlers, new Watchdog(Duration.ofSeconds(60))),
                        1);
        return output.toInts();
    }
}

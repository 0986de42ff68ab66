package dev.lanewise.engine;

import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.device.Layout;
import dev.lanewise.device.Order;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.jit.Jit;
import dev.lanewise.llvm.Compilers;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Builds and runs small programs. Memories 0 and 1 are buffers; 2 is workgroup memory; 3 to 5 are private. */
public final class Programs {
    public static final Constant INPUT = Constant.i32(0);
    public static final Constant OUTPUT = Constant.i32(1);
    public static final Constant SHARED = Constant.i32(2);
    public static final Constant ARRAY = Constant.i32(3);
    public static final Constant VARIABLES = Constant.i32(4);
    public static final Constant LONG_ARRAY = Constant.i32(5);
    public static final int SHARED_WORDS = 512;
    public static final int ARRAY_WORDS = 8;
    public static final Operation.Load LOAD = new Operation.Load(4, Coherence.PLAIN);
    public static final Operation.Store STORE = new Operation.Store(4, Coherence.PLAIN);
    public static final Operation.Barrier BARRIER = new Operation.Barrier(2, 2, 0);

    private Programs() {}

    public static Program of(Dim3 size, Consumer<Builder> body) {
        Builder out = new Builder();
        body.accept(out);
        List<Memory> memories = List.of(
                memory(new Memory.Buffer(0, 0, 1, false, true), 0),
                memory(new Memory.Buffer(0, 1, 1, false, false), 0),
                memory(Memory.Simple.WORKGROUP, SHARED_WORDS),
                memory(Memory.Simple.PRIVATE, ARRAY_WORDS),
                memory(Memory.Simple.PRIVATE, 64),
                memory(Memory.Simple.PRIVATE, 20));
        return new Program(memories, out.nodes(), new Workgroup(size, Workgroup.Derivatives.NONE, false), Origin.NONE);
    }

    private static Memory memory(Memory.Space space, int words) {
        return new Memory(space, "", new Shape.Scalar(Shape.Numeric.UNSIGNED, 32), 4 * words, Origin.NONE);
    }

    public static Value builtIn(Builder out, int builtIn, int component) {
        return out.value(new Input.BuiltIn(builtIn, component), Type.I32);
    }

    public static int[] run(
            Program program, Dim3 groups, Device device, Accelerator jit, int[] input, int outputWords) {
        Storage output = new Storage(4 * outputWords);
        Bindings bindings = new Bindings().bind(0, 0, Storage.of(input)).bind(0, 1, output);
        Context context = new Context(
                SubgroupControl.NONE.apply(device, program.workgroup()),
                bindings,
                List.of(),
                new Watchdog(Duration.ofSeconds(60)));
        new WorkgroupProgram(program, jit).dispatch(Grid.of(groups), context, 2);
        return output.toInts();
    }

    /** Returns the interpreter, and a compiler for each instruction set that this CPU has. */
    public static List<Accelerator> tiers() {
        List<Accelerator> tiers = new ArrayList<>(Compilers.all());
        tiers.addFirst(Jit.OFF);
        return tiers;
    }

    static Device device(Random random) {
        return Device.DEFAULT
                .withSubgroupSize(1 << random.nextInt(8))
                .withLayout(Layout.values()[Math.max(0, random.nextInt(8) - 3)])
                .withFill(random.nextInt(4) == 0 ? Fill.HALF : Fill.FULL)
                .withOrder(random.nextInt(4) == 0 ? Order.REVERSE : Order.FORWARD);
    }
}

package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;

import dev.lanewise.device.Device;
import dev.lanewise.device.Order;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.jit.Jit;
import dev.lanewise.llvm.Compilers;
import dev.lanewise.llvm.host.Llvm;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** How a program gets from the interpreter to machine code, and what happens when it cannot. */
@Timeout(120)
class TakeoverTest {
    /** Adds 1 to a word of each invocation's own, in a grid up to 640 by 32 by 8 of them. */
    private static final Program COUNT = Programs.of(new Dim3(64, 1, 1), out -> {
        Value index = Constant.ZERO;
        for (int axis = 2; axis >= 0; axis--) {
            Value scaled = out.op(Op.IMUL, index, Constant.i32(axis == 0 ? 640 : 32));
            index = out.op(Op.IADD, scaled, Programs.builtIn(out, SpvBuiltInGlobalInvocationId, axis));
        }
        out.value(new Operation.Atomic(AtomicOp.ADD, 4, 1, 0), Type.I32, Programs.OUTPUT, index, Constant.i32(1));
    });

    private static final Dim3 GRID = new Dim3(10, 32, 8);

    private static void runOnce(Device device, Accelerator tier) {
        int[] once = new int[640 * 32 * 8];
        Arrays.fill(once, 1);
        assertArrayEquals(once, Programs.run(COUNT, GRID, device, tier, new int[0], once.length));
    }

    @Test
    void codeThatComesWithinADispatchRunsEachRemainingWorkgroupOnce() {
        Accelerator compiler = Compilers.all().getFirst();
        for (Order order : Order.values()) {
            AtomicInteger asked = new AtomicInteger();
            runOnce(Device.DEFAULT.withOrder(order), compilation -> {
                if (asked.incrementAndGet() >= 20) {
                    compiler.consider(compilation);
                }
            });
            assertTrue(asked.get() >= 20 && asked.get() < 25, "asked " + asked + " times");
        }
    }

    /** The interpreter would not finish the longer loop within the timeout. */
    @Test
    void aLongBatchStartsAgainInMachineCodeUnlessItHasWrittenABuffer() {
        Accelerator compiler = Compilers.all().getFirst();
        for (boolean writesFirst : List.of(false, true)) {
            int trips = writesFirst ? 5_000 : 400_000_000;
            Program program = Programs.of(new Dim3(16, 1, 1), out -> {
                Operation.Atomic add = new Operation.Atomic(AtomicOp.ADD, 4, 1, 0);
                if (writesFirst) {
                    out.value(add, Type.I32, Programs.OUTPUT, Constant.ZERO, Constant.i32(1));
                }
                Value lane = Programs.builtIn(out, SpvBuiltInGlobalInvocationId, 0);
                out.effect(Programs.STORE, Programs.VARIABLES, Constant.ZERO, lane);
                out.loop(() -> {
                    Value count = out.value(Programs.LOAD, Type.I32, Programs.VARIABLES, Constant.ZERO);
                    out.effect(
                            Programs.STORE, Programs.VARIABLES, Constant.ZERO, out.op(Op.IADD, count, Constant.i32(1)));
                    out.branch(
                            out.op(Op.IEQ, count, Constant.i32(trips)),
                            () -> {
                                out.value(add, Type.I32, Programs.OUTPUT, Constant.i32(1), Constant.i32(1));
                                out.exit();
                            },
                            () -> {});
                });
            });
            AtomicInteger asked = new AtomicInteger();
            Accelerator late = compilation -> {
                if (asked.incrementAndGet() >= 10) {
                    compiler.consider(compilation);
                }
            };
            assertArrayEquals(
                    new int[] {writesFirst ? 16 : 0, 16},
                    Programs.run(program, Dim3.ONE, Device.DEFAULT, late, new int[0], 2));
        }
    }

    @Test
    void theCodeOfADroppedProgramIsCollected() {
        Accelerator compiler = Compilers.all().getFirst();
        AtomicReference<WeakReference<Object>> code = new AtomicReference<>();
        runOnce(Device.DEFAULT, compilation -> {
            compiler.consider(compilation);
            assertNotNull(compilation.code());
            code.set(new WeakReference<>(compilation.code()));
        });
        while (!code.get().refersTo(null)) {
            System.gc();
        }
    }

    @Test
    void aSecondProcessRunsCachedCodeWithoutLlvm(@TempDir Path cache) throws Exception {
        String log = "-Dlanewise.jit.log=true";
        assertTrue(java(cache, log).contains("compiled in"));
        String second = java(cache, log);
        assertTrue(second.contains("loaded in") && second.endsWith("LLVM: false\n"), second);
    }

    @Test
    void withoutLlvmItSaysSoOnceAndInterprets(@TempDir Path cache) throws Exception {
        String said = java(cache, "-Dlanewise.llvm=" + cache.resolve("missing.so"));
        assertEquals(2, said.lines().count(), said);
        assertTrue(said.startsWith("lanewise: shaders are interpreted"), said);
    }

    private static String java(Path cache, String flag) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:TieredStopAtLevel=1",
                        flag,
                        "--class-path=" + System.getProperty("java.class.path"),
                        TakeoverTest.class.getName())
                .redirectErrorStream(true);
        builder.environment().put("LANEWISE_CACHE", cache.toString());
        builder.environment().keySet().removeAll(List.of("LANEWISE_CODE_CACHE", "JAVA_TOOL_OPTIONS"));
        Process process = builder.start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), said);
        return said;
    }

    static void main() {
        runOnce(Device.DEFAULT, Jit.FORCED);
        runOnce(Device.DEFAULT.withSubgroupSize(8), Jit.FORCED);
        System.out.println("LLVM: " + Llvm.isLoaded());
    }
}

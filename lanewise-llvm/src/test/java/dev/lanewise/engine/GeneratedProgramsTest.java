package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.device.Device;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.jit.Jit;
import dev.lanewise.llvm.Compilers;
import dev.lanewise.llvm.emit.Emitter;
import dev.lanewise.llvm.host.Cpu;
import dev.lanewise.llvm.host.ElfImage;
import dev.lanewise.llvm.host.GuardedMemory;
import dev.lanewise.llvm.host.Llvm;
import dev.lanewise.memory.Bindings;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/**
 * Machine code gives the interpreter's bits, and touches nothing outside its buffers, which lie against guard pages.
 * {@code lanewise.programs} and {@code lanewise.seed} make it search longer and elsewhere.
 */
class GeneratedProgramsTest {
    private static final int PROGRAMS = Integer.getInteger("lanewise.programs", 150);
    private static final int FIRST = Integer.getInteger("lanewise.seed", 0);
    private static final Dim3[] SIZES = {
        new Dim3(64, 1, 1),
        new Dim3(8, 8, 1),
        new Dim3(5, 3, 1),
        new Dim3(32, 1, 1),
        new Dim3(4, 6, 2),
        new Dim3(128, 1, 1),
        new Dim3(100, 1, 1),
        new Dim3(1, 1, 1),
        new Dim3(16, 6, 1)
    };
    private static final GuardedMemory INPUT = new GuardedMemory();
    private static final GuardedMemory OUTPUT = new GuardedMemory();

    /** With {@code wide} it asks for batches of several workgroups. */
    private record Externals(boolean wide, AtomicLong tally) implements Extension {
        @Override
        public boolean observesBatches() {
            return wide;
        }

        @Override
        public Handler handler(Instruction instruction, Batch batch) {
            return call -> {
                for (int lane = Masks.next(call.active(), 0); lane >= 0; lane = Masks.next(call.active(), lane + 1)) {
                    if (instruction.operation() instanceof CooperativeProgram.Tally) {
                        tally.addAndGet(call.bits(0, lane));
                    } else {
                        call.intResult(0)[lane] = 3 * call.ints(0)[lane] + 1;
                    }
                }
            };
        }
    }

    private record Result(byte[] memory, long tally) {}

    @Test
    void theTiersAgree() {
        List<Accelerator> compilers = Compilers.all();
        for (int seed = FIRST; seed < FIRST + PROGRAMS; seed++) {
            // The portable code is slow to compile, so it gets fewer.
            Accelerator compiler = compilers.get(Math.min(compilers.size() - 1, seed % 9 / 4));
            Result wanted = run(seed, Jit.OFF);
            Result got = run(seed, compiler);
            assertArrayEquals(wanted.memory(), got.memory(), compiler + ", seed " + seed);
            assertEquals(wanted.tally(), got.tally(), compiler + ", seed " + seed);
        }
    }

    /** It cannot be run here. LLVM verifies each module, and every relocation must be one that the loader knows. */
    @Test
    void codeForAarch64IsGeneratedAndLinked() {
        Cpu arm = new Cpu(true, "neoverse-n1", "");
        AtomicInteger linked = new AtomicInteger();
        for (int seed = FIRST; seed < FIRST + Math.min(PROGRAMS / 10, 500); seed++) {
            run(seed, compilation -> {
                compilation.deferUntil(Long.MAX_VALUE);
                String text = Emitter.emit(compilation.program(), compilation.shape(), arm.instructions())
                        .text();
                try {
                    ElfImage image = ElfImage.link(
                            Llvm.get(Runnable::run).compile(text, arm), name -> name.startsWith("__") ? 0 : 8);
                    assertEquals(0, image.symbols().get(Emitter.ENTRY) % 4);
                    linked.incrementAndGet();
                } catch (CannotCompileException e) {
                    throw new AssertionError(e);
                }
            });
        }
        assertTrue(linked.get() >= Math.min(PROGRAMS / 10, 500));
    }

    private static Result run(int seed, Accelerator tier) {
        Random random = new Random(seed * 7919L);
        Dim3 size = SIZES[random.nextInt(SIZES.length)];
        Dim3 groups = new Dim3(1 + random.nextInt(4), 1 + random.nextInt(2), 1);
        Program program = CooperativeProgram.generate(random, size);
        Device device = SubgroupControl.NONE.apply(Programs.device(random), program.workgroup());
        int[] input = random.ints(1 + random.nextInt(600)).toArray();
        int[] output =
                new int[(int) (size.volume() * groups.volume()) * (CooperativeProgram.OWN_WORDS - random.nextInt(5))];
        Bindings bindings = new Bindings()
                .bind(0, 0, INPUT.holding(input, random.nextInt(4), random.nextBoolean()))
                .bind(0, 1, OUTPUT.holding(output, random.nextInt(4), random.nextInt(4) > 0));
        Externals externals = new Externals(random.nextInt(3) == 0, new AtomicLong());
        Context context = new Context(device, bindings, List.of(externals), new Watchdog(Duration.ofSeconds(60)));
        new WorkgroupProgram(program, tier).dispatch(Grid.of(groups), context, 1);
        return new Result(OUTPUT.contents(), externals.tally().get());
    }
}

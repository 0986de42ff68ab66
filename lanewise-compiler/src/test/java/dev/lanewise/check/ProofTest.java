package dev.lanewise.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.analysis.Uniformity;
import dev.lanewise.check.proof.Proof;
import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ProofTest {
    private static final String HEAD = """
            #extension GL_KHR_shader_subgroup_basic : require
            layout(local_size_x = 16, local_size_y = 4) in;
            layout(binding = 0) readonly buffer In { uint data[]; };
            layout(binding = 1) buffer Out { uint results[]; };
            layout(binding = 2) writeonly buffer Sums { uint sums[]; };
            layout(push_constant) uniform Push { uint pitch; };
            shared uint tile[128];
            void main() {
              uint l = gl_LocalInvocationIndex, w = gl_WorkGroupID.y * 8 + gl_WorkGroupID.x, g = w * 64 + l, k = 0, sum = 0;
              uvec2 p = gl_GlobalInvocationID.xy;
              uint own[4];
            """;
    private static final Dim3 GRID = new Dim3(8, 8, 1);

    private static final String[] PLACES = {
        "l",
        "l",
        "l",
        "l + 64",
        "63 - l",
        "l ^ 1",
        "l / 2",
        "2 * l",
        "(l + k) % 128",
        "l + 64 * (k & 1)",
        "k",
        "gl_SubgroupID",
        "data[g]",
        "data[g] > 1 ? l : 63 - l",
        "g % 64",
        "g % 128"
    };
    private static final String[] CELLS = {
        "g",
        "g",
        "g",
        "g + 1",
        "g / 2",
        "2 * g + (k & 1)",
        "g + 4096 * k",
        "w",
        "l",
        "p.y * pitch + p.x",
        "p.y * 128 + p.x",
        "p.x * 32 + p.y",
        "4095 - g",
        "g + data[g]",
        "g + k * 64"
    };
    private static final String[] CONDITIONS = {
        "l < 32",
        "l == 0",
        "l >= k",
        "data[g] > 1",
        "g < 4000",
        "g < 5000",
        "w == 63",
        "data[w] > 1",
        "subgroupElect()",
        "k == 1",
        "p.x < pitch"
    };
    private static final String[] BOUNDS = {"2", "3", "data[w]", "w % 3", "pitch / 64"};

    /** Fails unless whole workgroups get here. */
    private record Together() implements Probe {
        @Override
        public Extension.Handler handler(CheckedBatch checked, Origin origin) {
            return call -> assertTrue(Arrays.stream(call.active()).allMatch(lanes -> lanes == 0 || lanes == -1));
        }
    }

    /** Remembers what was proven of the last command, and tests the barriers that are taken to be convergent. */
    private static final class Spy implements Check {
        Proof proof = Proof.NONE;

        @Override
        public Check forCommand(Command command) {
            proof = Proof.of(command);
            return this;
        }

        @Override
        public Program instrument(Program program, InstrumentedShader shader) {
            Uniformity uniformity = new Uniformity(program, new MemoryAccesses(program, false));
            return new Rewriter() {
                @Override
                protected void instruction(Instruction in) {
                    if (Scope.isWorkgroupBarrier(in) && uniformity.isConvergent(in)) {
                        out.effect(new Together());
                    }
                    super.instruction(in);
                }
            }.rewrite(program);
        }
    }

    /** Hides the dispatch from a checker, which then proves nothing. */
    private record Unproven(Checker checker) implements Observer {
        @Override
        public Instrumentation instrumentation() {
            return checker.instrumentation();
        }

        @Override
        public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
            return checker.watch(shader, program, device, bindings);
        }

        @Override
        public void commandEnded() {
            checker.commandEnded();
        }
    }

    private static Bindings bindings(int pitch) {
        return new Bindings()
                .bind(0, 0, Storage.of(new Random(2).ints(4096, 0, 4).toArray()))
                .bind(0, 1, new Storage(4 << 15))
                .bind(0, 2, new Storage(4 << 12))
                .push(Storage.of(pitch));
    }

    private static String pick(Random random, String[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String statements(Random random, int depth, int count) {
        StringBuilder text = new StringBuilder();
        for (int n = 0; n < count; n++) {
            text.append(
                            switch (random.nextInt(depth < 2 ? 15 : 11)) {
                                case 0, 1 -> "tile[" + pick(random, PLACES) + "] = l + sum;";
                                case 2 -> "sum += tile[" + pick(random, PLACES) + "];";
                                case 3 ->
                                    random.nextBoolean()
                                            ? "atomicAdd(tile[" + pick(random, PLACES) + "], 1);"
                                            : "sum += results[" + pick(random, CELLS) + "];";
                                case 4 -> "results[" + pick(random, CELLS) + "] = g;";
                                case 5, 6, 7 -> "barrier();";
                                case 8 -> "own[(l + k) % 4] = l;";
                                case 9 -> "sum += own[" + (random.nextBoolean() ? "l % 4" : "(l + k) % 4") + "];";
                                case 10 ->
                                    depth == 0
                                            ? "barrier();"
                                            : "if (" + pick(random, CONDITIONS) + ") "
                                                    + (random.nextInt(4) == 0 ? "return;" : "k++;");
                                case 11 ->
                                    "if (" + pick(random, CONDITIONS) + ") {\n" + statements(random, depth + 1, 2)
                                            + "}";
                                case 12 ->
                                    "if (" + pick(random, CONDITIONS) + ") {\n" + statements(random, depth + 1, 1)
                                            + "} else {\n" + statements(random, depth + 1, 1) + "}";
                                case 13 ->
                                    "for (uint k = 0; k < " + pick(random, BOUNDS) + "; k++) {\n"
                                            + statements(random, depth + 1, 3) + "}";
                                default ->
                                    "for (uint k = 0; k < 3; k++) {\n" + statements(random, depth + 1, 1) + "if ("
                                            + pick(random, CONDITIONS) + ") "
                                            + (random.nextBoolean() ? "break;\n" : "continue;\n")
                                            + statements(random, depth + 1, 2) + "}";
                            })
                    .append('\n');
        }
        return text.toString();
    }

    @Test
    void aProofNeverChangesTheFindingsOfAGeneratedShader() {
        int programs = Integer.getInteger("programs", 60);
        int proven = 0;
        int faulty = 0;
        for (int seed = 0; seed < programs; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            String start = random.nextBoolean() ? "tile[l] = 0; tile[l + 64] = 0; barrier();\n" : "";
            String text = HEAD + start + statements(random, 0, 4) + "sums[g] = sum;\n}\n";
            ComputePipeline pipeline = Dispatches.pipeline(text);
            int pitch = random.nextBoolean() ? 128 : 120;
            Spy spy = new Spy();
            List<Fault> faults = Dispatches.faults(pipeline, bindings(pitch), GRID, new Checker(List.of(spy)));
            Checker plain = new Checker();
            pipeline.dispatch(bindings(pitch), GRID, Dim3.ZERO, Settings.DEFAULT.withObserver(new Unproven(plain)));

            assertEquals(plain.findings(), faults.stream().map(Fault::finding).toList(), text);
            proven += spy.proof.raceFree().size() > 1 ? 1 : 0;
            faulty += faults.isEmpty() ? 0 : 1;
        }
        assertTrue(proven > programs / 4 && faulty > programs / 4, proven + " proven, " + faulty + " faulty");
    }

    @Test
    void provesATiledLoopAndDropsTheProofWhenItsPushConstantChanges() {
        ComputePipeline pipeline = Dispatches.pipeline(HEAD + """
                for (k = 0; k < data[w] + 1; k++) {
                  if (data[g] > 0) tile[l] = data[g]; else tile[l] = 0;
                  barrier();
                  for (uint n = 0; n < 64; n++) sum += tile[n];
                  barrier();
                }
                results[p.y * pitch + p.x] = sum + g;
                }
                """);
        Spy spy = new Spy();
        Checker checker = new Checker(List.of(spy));

        assertEquals(List.of(), Dispatches.faults(pipeline, bindings(128), GRID, checker));
        assertEquals(2, spy.proof.raceFree().size());
        assertEquals(1, spy.proof.initialized().size());
        assertEquals(
                List.of(Kind.DATA_RACE), Dispatches.kinds(Dispatches.faults(pipeline, bindings(127), GRID, checker)));
        assertEquals(1, spy.proof.raceFree().size());
    }
}

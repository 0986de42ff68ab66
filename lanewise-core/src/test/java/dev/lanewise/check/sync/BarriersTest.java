package dev.lanewise.check.sync;

import static dev.lanewise.check.sync.AccessType.*;
import static dev.lanewise.check.sync.Commands.*;
import static dev.lanewise.check.sync.Stage.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Pipeline barriers within one queue. Each pair is one rule of the specification's synchronisation chapter. */
class BarriersTest {
    private static final Barrier COMPUTE = barrier(COMPUTE_SHADER, SHADER_WRITE, COMPUTE_SHADER, SHADER_READ);

    private static DynamicTest readAfterWrite(String name, String words, List<Barrier> faulty, List<Barrier> sound) {
        return pair(name, words, (c, fixed) -> {
            c.write(A);
            (fixed ? sound : faulty).forEach(c::sync);
            c.read(A);
        });
    }

    private static DynamicTest readAfterWrite(String name, String words, Barrier faulty, Barrier sound) {
        return readAfterWrite(name, words, List.of(faulty), List.of(sound));
    }

    @TestFactory
    List<DynamicTest> masks() {
        return List.of(
                readAfterWrite("no barrier", "no dependency orders them", List.of(), List.of(COMPUTE)),
                readAfterWrite(
                        "an execution dependency is no memory dependency",
                        "no dependency makes that write available",
                        execution(COMPUTE_SHADER, COMPUTE_SHADER),
                        COMPUTE),
                readAfterWrite(
                        "a read in the source mask makes nothing available",
                        "its srcAccessMask, SHADER_READ, lacks SHADER_WRITE",
                        barrier(COMPUTE_SHADER, SHADER_READ, COMPUTE_SHADER, SHADER_READ),
                        barrier(COMPUTE_SHADER, MEMORY_WRITE, COMPUTE_SHADER, MEMORY_READ)),
                readAfterWrite(
                        "visible to another type",
                        "its dstAccessMask, SHADER_SAMPLED_READ, lacks SHADER_READ",
                        barrier(COMPUTE_SHADER, SHADER_STORAGE_WRITE, COMPUTE_SHADER, SHADER_SAMPLED_READ),
                        barrier(COMPUTE_SHADER, SHADER_STORAGE_WRITE, COMPUTE_SHADER, SHADER_STORAGE_READ)),
                readAfterWrite(
                        "the ends of the pipe access nothing",
                        "its srcStageMask, BOTTOM_OF_PIPE, lacks COMPUTE_SHADER",
                        barrier(BOTTOM_OF_PIPE, MEMORY_WRITE, TOP_OF_PIPE, MEMORY_READ),
                        barrier(ALL_COMMANDS, MEMORY_WRITE, ALL_COMMANDS, MEMORY_READ)),
                readAfterWrite(
                        "compute is no graphics stage",
                        "its dstStageMask, ALL_GRAPHICS, lacks COMPUTE_SHADER",
                        barrier(COMPUTE_SHADER, SHADER_WRITE, ALL_GRAPHICS, SHADER_READ),
                        COMPUTE),
                readAfterWrite(
                        "access scopes take no logically later stage",
                        "makes that write visible",
                        barrier(COMPUTE_SHADER, SHADER_WRITE, DRAW_INDIRECT, MEMORY_READ),
                        COMPUTE),
                pair("a barrier before the write", "read after write", (c, fixed) -> {
                    c.sync(COMPUTE);
                    c.write(A);
                    if (fixed) {
                        c.sync(COMPUTE);
                    }
                    c.read(A);
                }),
                pair("a write after a read needs only execution", "it needs no access masks", (c, fixed) -> {
                    c.read(A);
                    c.sync(execution(fixed ? COMPUTE_SHADER : TOP_OF_PIPE, COMPUTE_SHADER));
                    c.write(A);
                }),
                pair("a source stage takes the earlier ones", "write after read", (c, fixed) -> {
                    c.access(VERTEX_ATTRIBUTE_INPUT, VERTEX_ATTRIBUTE_READ, A);
                    c.sync(execution(fixed ? FRAGMENT_SHADER : INDEX_INPUT, TRANSFER));
                    c.access(COPY, TRANSFER_WRITE, A);
                }),
                pair("a destination stage takes the later ones", "write after read", (c, fixed) -> {
                    c.read(A);
                    c.sync(execution(COMPUTE_SHADER, fixed ? VERTEX_SHADER : COLOR_ATTACHMENT_OUTPUT));
                    c.access(FRAGMENT_SHADER, SHADER_STORAGE_WRITE, A);
                }),
                pair("mesh and vertex shaders are in different pipelines", "write after read", (c, fixed) -> {
                    c.access(TASK_SHADER, SHADER_STORAGE_READ, A);
                    c.sync(execution(fixed ? MESH_SHADER : VERTEX_SHADER, COMPUTE_SHADER));
                    c.write(A);
                }),
                pair("every reader must end", "FRAGMENT_SHADER, UNIFORM_READ", (c, fixed) -> {
                    c.access(FRAGMENT_SHADER, UNIFORM_READ, A);
                    c.read(A);
                    c.sync(execution(fixed ? ALL_COMMANDS : COMPUTE_SHADER, TRANSFER));
                    c.access(CLEAR, TRANSFER_WRITE, A);
                }),
                pair("two writes need a memory dependency", "write after write", (c, fixed) -> {
                    c.write(A);
                    c.sync(COMPUTE_SHADER, fixed ? SHADER_WRITE : null, COMPUTE_SHADER, SHADER_WRITE);
                    c.write(A);
                }),
                pair("ping-pong with barriers for the reads", "write after write", (c, fixed) -> {
                    c.write(A);
                    c.sync(COMPUTE);
                    c.read(fixed ? part(A, 4, 1000) : B);
                    c.sync(COMPUTE);
                    c.write(A);
                }),
                pair("a fill is a clear, not a copy", "its srcStageMask, COPY, lacks TRANSFER", (c, fixed) -> {
                    c.access(CLEAR, TRANSFER_WRITE, A);
                    c.sync(fixed ? CLEAR : COPY, TRANSFER_WRITE, COMPUTE_SHADER, SHADER_READ);
                    c.read(A);
                }));
    }

    /** A dispatch's output as each kind of input, with the masks that the specification's tables give for it. */
    @TestFactory
    List<DynamicTest> consumers() {
        record Consumer(Stage stage, AccessType type, Stage named, AccessType flag, Stage wrong, AccessType other) {}
        List<DynamicTest> tests = new ArrayList<>();
        for (Consumer each : List.of(
                new Consumer(
                        DRAW_INDIRECT,
                        INDIRECT_COMMAND_READ,
                        DRAW_INDIRECT,
                        INDIRECT_COMMAND_READ,
                        COMPUTE_SHADER,
                        SHADER_READ),
                new Consumer(
                        INDEX_INPUT,
                        INDEX_READ,
                        VERTEX_INPUT,
                        INDEX_READ,
                        VERTEX_ATTRIBUTE_INPUT,
                        VERTEX_ATTRIBUTE_READ),
                new Consumer(
                        VERTEX_ATTRIBUTE_INPUT,
                        VERTEX_ATTRIBUTE_READ,
                        VERTEX_INPUT,
                        VERTEX_ATTRIBUTE_READ,
                        VERTEX_SHADER,
                        INDEX_READ),
                new Consumer(
                        VERTEX_SHADER,
                        UNIFORM_READ,
                        PRE_RASTERIZATION_SHADERS,
                        UNIFORM_READ,
                        FRAGMENT_SHADER,
                        SHADER_READ),
                new Consumer(
                        FRAGMENT_SHADER,
                        SHADER_SAMPLED_READ,
                        ALL_GRAPHICS,
                        SHADER_READ,
                        VERTEX_SHADER,
                        INPUT_ATTACHMENT_READ),
                new Consumer(MESH_SHADER, SHADER_STORAGE_READ, MESH_SHADER, MEMORY_READ, TASK_SHADER, UNIFORM_READ),
                new Consumer(COPY, TRANSFER_READ, TRANSFER, TRANSFER_READ, BLIT, TRANSFER_WRITE))) {
            for (boolean wrongStage : List.of(true, false)) {
                String words = wrongStage ? "its dstStageMask" : "its dstAccessMask";
                tests.add(pair(each.type() + ", " + words, words, (c, fixed) -> {
                    c.write(A);
                    c.sync(
                            COMPUTE_SHADER,
                            SHADER_WRITE,
                            fixed || !wrongStage ? each.named() : each.wrong(),
                            fixed || wrongStage ? each.flag() : each.other());
                    c.access(each.stage(), each.type(), A);
                }));
            }
        }
        return tests;
    }

    @TestFactory
    List<DynamicTest> chains() {
        Barrier available = barrier(COMPUTE_SHADER, SHADER_WRITE, TRANSFER, null);
        Barrier visible = barrier(TRANSFER, null, COMPUTE_SHADER, SHADER_READ);
        return List.of(
                readAfterWrite(
                        "available in one barrier, visible in the next",
                        "read after write",
                        List.of(available, barrier(FRAGMENT_SHADER, null, COMPUTE_SHADER, SHADER_READ)),
                        List.of(available, visible)),
                readAfterWrite(
                        "visibility before availability",
                        "read after write",
                        List.of(visible, available),
                        List.of(available, execution(TRANSFER, TRANSFER), visible)),
                readAfterWrite(
                        "a chain does not widen an access scope",
                        "makes that write available",
                        List.of(
                                execution(COMPUTE_SHADER, TRANSFER),
                                barrier(TRANSFER, MEMORY_WRITE, COMPUTE_SHADER, SHADER_READ)),
                        List.of(available, visible)),
                pair("the barriers of one command form no chain", "read after write", (c, fixed) -> {
                    c.write(A);
                    c.sync(available, visible);
                    if (fixed) {
                        c.sync(visible);
                    }
                    c.read(A);
                }),
                pair("a chain through logical order", "write after read", (c, fixed) -> {
                    c.read(A);
                    c.sync(execution(COMPUTE_SHADER, fixed ? VERTEX_SHADER : COLOR_ATTACHMENT_OUTPUT));
                    c.sync(execution(FRAGMENT_SHADER, TRANSFER));
                    c.access(COPY, TRANSFER_WRITE, A);
                }),
                pair("each reader needs its own visibility", "its dstStageMask", (c, fixed) -> {
                    c.write(A);
                    c.sync(COMPUTE);
                    c.read(A);
                    if (fixed) {
                        c.sync(COMPUTE_SHADER, null, TRANSFER, TRANSFER_READ);
                    }
                    c.access(COPY, TRANSFER_READ, A);
                }));
    }

    @TestFactory
    List<DynamicTest> ranges() {
        return List.of(
                readAfterWrite("another buffer", "covers only bytes 0 to 1023 of B", COMPUTE.on(B), COMPUTE.on(A)),
                readAfterWrite(
                        "a size in words",
                        "reads bytes 256 to 1023 of A",
                        COMPUTE.on(part(A, 0, 256)),
                        COMPUTE.on(part(A, 0, 1024))),
                readAfterWrite(
                        "two ranges with a gap",
                        "reads byte 512 of A",
                        List.of(COMPUTE.on(part(A, 0, 512)), COMPUTE.on(part(A, 513, 511))),
                        List.of(COMPUTE.on(part(A, 0, 512)), COMPUTE.on(part(A, 512, 512)))),
                pair("a range does not limit execution", "write after read", (c, fixed) -> {
                    c.read(A);
                    c.sync((fixed ? COMPUTE : execution(TRANSFER, TRANSFER)).on(B));
                    c.write(A);
                }),
                pair("different bytes of one buffer", "bytes 508 to 511 of A", (c, fixed) -> {
                    c.write(part(A, 0, 512));
                    c.write(part(A, fixed ? 512 : 508, 512));
                }),
                pair("aliases meet by address", "bytes 0 to 3 of alias", (c, fixed) -> {
                    c.write(A);
                    c.read(MemoryRegion.of("alias", A.base() + (fixed ? 1024 : 1020), 0, 64));
                }),
                pair("freed memory has no past", "write after write", (c, fixed) -> {
                    c.write(A);
                    c.tracker.forget((fixed ? A : B).bytes());
                    c.write(A);
                }));
    }

    @Test
    void readsNeverConflict() {
        Commands c = new Commands();
        c.read(A);
        c.access(COPY, TRANSFER_READ, A);
        c.submit(c.second);
        c.read(A);
        assertEquals(List.of(), c.findings);
    }

    @Test
    void namesBothCommandsTheClosestBarrierAndTheMasksThatMend() {
        Commands c = new Commands();
        c.access(COPY, TRANSFER_WRITE, A);
        c.sync(TRANSFER, TRANSFER_WRITE, COMPUTE_SHADER, SHADER_READ);
        c.sync(execution(FRAGMENT_SHADER, TRANSFER));
        c.access(COMPUTE_SHADER, UNIFORM_READ, part(A, 16, 4));
        assertEquals("""
                read after write: command 4 reads bytes 16 to 19 of A, which command 1 wrote, and no dependency makes \
                that write visible to this access
                command 1 writes bytes 16 to 19 of A (COPY, TRANSFER_WRITE)
                command 2 comes closest, but its dstAccessMask, SHADER_READ, lacks UNIFORM_READ
                put a barrier between them with srcStageMask = TRANSFER, srcAccessMask = TRANSFER_WRITE, \
                dstStageMask = COMPUTE_SHADER, dstAccessMask = UNIFORM_READ""", c.text());
    }

    @Test
    void historyStaysSmallWhileTheSameBytesAreReused() {
        Commands c = new Commands();
        for (int n = 0; n < 10_000; n++) {
            c.read(n % 2 == 0 ? A : B);
            c.write(n % 2 == 0 ? B : A);
            c.sync(COMPUTE);
        }
        assertEquals(List.of(), c.findings);
        assertTrue(c.tracker.size() <= 4, "entries: " + c.tracker.size());
    }

    @Test
    void historyIsBoundedWhereNothingEverEnds() {
        Commands c = new Commands();
        for (int n = 0; n < 3 * History.MOST_ENTRIES; n++) {
            c.write(part(A, 8L * n, 4));
        }
        assertTrue(c.tracker.size() <= History.MOST_ENTRIES);
        c.read(part(A, 8L * (3 * History.MOST_ENTRIES - 1000), 4));
        assertEquals(1, c.findings.size());
    }
}

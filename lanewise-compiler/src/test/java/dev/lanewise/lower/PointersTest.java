package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Pointers of every kind reach the bytes that they name, and no others. */
class PointersTest {
    @Test
    void variablePointersPassThroughPhisCallsAndVariables() {
        int[] words = Arrays.copyOf(new int[] {1, 10, 100, 1000, 10000, 55}, 24);
        assertArrayEquals(
                new int[] {111, 1, -2, 0, 1000, 6, 4, 24, 11111, 1, -4, 0, 55, 7, 5, 24},
                Arrays.copyOfRange(Shaders.results(Shaders.valid("pointers.spvasm"), words), 8, 24));
    }

    @Test
    void anUntypedPointerTakesTheTypeOfEachAccess() {
        assertArrayEquals(
                new int[] {0x12345678, 0x1238, 0x12345678, 0xFFFF1238},
                Shaders.results(Shaders.valid("untyped.spvasm"), 0x12345678, 0, 0, -1));
    }

    @Test
    void deviceAddressesFollowLinksAcrossBuffers() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_EXT_buffer_reference2 : require
                #extension GL_EXT_buffer_reference_uvec2 : require
                #extension GL_EXT_shader_explicit_arithmetic_types : require
                layout(buffer_reference) buffer Link;
                layout(buffer_reference, buffer_reference_align = 16) buffer Link { Link next; uint value; };
                layout(buffer_reference, buffer_reference_align = 1) buffer Bytes { uint8_t at[]; };
                layout(push_constant) uniform Push { uvec2 head; Bytes bytes; };
                layout(binding = 0) buffer Out { uint sum; uint neighbour; uint before; uint wild; };
                void main() {
                    for (Link link = Link(head); uint64_t(link) != 0; link = link.next) {
                        sum += atomicAdd(link.value, 1);
                    }
                    neighbour = (Link(head) + 1).value;
                    before = Bytes(uint64_t(bytes) - 3).at[sum - 28];
                    wild = Link(uint64_t(0x4001 + wild) << 32).value + Link(uint64_t(wild)).value;
                }"""));
        Storage first = Storage.of(0, 0, 30, 0, 0, 0, 77, 0);
        Storage second = Storage.of(0xAABBCCDD, 0, 0, 0, 0, 0, 4, 0);
        Storage push = new Storage(16);
        Storage out = new Storage(16);
        Bindings bindings = new Bindings().bind(0, 0, out).push(push);
        push.set(0, 8, bindings.addressOf(first));
        push.set(8, 8, bindings.addressOf(second) - 2);
        first.set(0, 8, bindings.addressOf(second) + 16);
        Shaders.run(shader, 1, Settings.DEFAULT, bindings);
        assertArrayEquals(new int[] {34, 77, 0xCC, 0}, out.toInts());
        assertEquals(5, second.toInts()[6]);
    }

    @Test
    void eachInvocationPicksItsOwnElementOfADescriptorArray() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                #extension GL_EXT_nonuniform_qualifier : require
                layout(local_size_x = 4) in;
                layout(binding = 0) buffer Part { uint head; uint rest[]; } parts[];
                void main() {
                    uint n = gl_LocalInvocationIndex == 3 ? 1 << 14 : gl_LocalInvocationIndex;
                    parts[nonuniformEXT(n)].head += 10 * n + parts[nonuniformEXT(n)].rest.length();
                }"""));
        List<Storage> parts = List.of(new Storage(8), new Storage(20));
        Shaders.run(
                shader,
                1,
                Settings.DEFAULT,
                new Bindings().bind(0, 0, parts.stream().map(BufferRange::of).toList()));
        assertEquals(
                List.of(1, 14), parts.stream().map(part -> part.toInts()[0]).toList());
    }

    @Test
    void aBufferPassesThroughVariablesAndParameters() {
        List<Storage> parts = List.of(new Storage(24), new Storage(24));
        Bindings bindings =
                new Bindings().bind(0, 0, parts.stream().map(BufferRange::of).toList());
        Shaders.run(Shaders.lower(Shaders.resource("handles.spvasm")), 1, Settings.DEFAULT, bindings);
        assertArrayEquals(new int[6], parts.get(0).toInts());
        assertArrayEquals(new int[] {1, 0, 3, 0, 0, 0}, parts.get(1).toInts());
    }

    @Test
    void aHugeIndexDoesNotWrapBackIntoTheBuffer() {
        Lowered shader = Shaders.lower(Shaders.glsl("""
                layout(binding = 0) buffer Data { uint index; uint words[]; };
                void main() { words[index] = 7; words[1] = words[index + 2]; }"""));
        assertArrayEquals(new int[] {1 << 30, 1, 0, 3}, Shaders.results(shader, 1 << 30, 1, 2, 3));
    }
}

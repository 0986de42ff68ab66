package dev.lanewise.check;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Origin;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.report.Kind;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Binds parts of one allocation, each through a storage of its own, as the driver does. */
class SharedMemoryRangesTest {
    private static final String COPY = """
            layout(local_size_x = 64) in;
            layout(set = 1, binding = 2) readonly buffer In { uint source[]; };
            layout(set = 1, binding = 3) writeonly buffer Out { uint target[]; };
            void main() { target[gl_GlobalInvocationID.x] = source[gl_GlobalInvocationID.x] + 1; }
            """;

    private final MemorySegment allocation = Arena.ofAuto().allocate(1 << 20, 64);
    private final Checker checker = new Checker();

    private Storage words(int first, int count) {
        return Storage.over(allocation, 4L * first, 4 * count);
    }

    private List<Fault> copy(ComputePipeline pipeline, int from, int to, int count) {
        Bindings bindings = new Bindings().bind(1, 2, words(from, count)).bind(1, 3, words(to, count));
        return Dispatches.faults(pipeline, bindings, new Dim3(count / 64, 1, 1), checker);
    }

    @Test
    void rangesRaceJustWhereTheirBytesMeetInDifferentInvocations() {
        ComputePipeline pipeline = Dispatches.pipeline(COPY);
        for (int count : new int[] {64, 1 << 14}) {
            assertEquals(List.of(), copy(pipeline, 0, count, count));
            assertEquals(List.of(), copy(pipeline, 8, 8, count));
            List<Fault> faults = copy(pipeline, 0, count - 1, count);

            assertEquals(List.of(Kind.DATA_RACE), Dispatches.kinds(faults));
            assertEquals(1, faults.getFirst().finding().count());
            assertEquals(1, faults.getFirst().binding().set());
            assertEquals(
                    2,
                    faults.getFirst().origins().stream()
                            .map(Origin::instruction)
                            .distinct()
                            .count());
        }
    }

    @Test
    void aBufferBehindAnAddressRacesWithItsDescriptor() {
        ComputePipeline pipeline = Dispatches.pipeline("""
                #extension GL_EXT_buffer_reference : require
                layout(local_size_x = 64) in;
                layout(buffer_reference) buffer Words { uint at[]; };
                layout(push_constant) uniform Push { Words source; };
                layout(binding = 0) buffer Out { uint target[]; };
                void main() { target[gl_LocalInvocationIndex] = source.at[gl_LocalInvocationIndex] + 1; }
                """);
        for (int first : new int[] {0, 1, 64}) {
            AddressSpace addresses = new AddressSpace();
            long address = addresses.map(allocation, 4L * first, 256);
            Bindings bindings = new Bindings()
                    .addresses(addresses)
                    .bind(0, 0, words(0, 64))
                    .push(Storage.of((int) address, (int) (address >> 32)));

            assertEquals(
                    first == 1 ? List.of(Kind.DATA_RACE) : List.of(),
                    Dispatches.kinds(Dispatches.faults(pipeline, bindings, Dim3.ONE, checker)));
        }
    }

    @Test
    void boundsFollowTheRangeAndRobustness() {
        ComputePipeline pipeline = Dispatches.pipeline(COPY);
        Bindings bindings = new Bindings().bind(1, 2, words(0, 63)).bind(1, 3, words(64, 64));
        List<Fault> faults = Dispatches.faults(pipeline, bindings, Dim3.ONE, checker);

        assertEquals(List.of(Kind.OUT_OF_BOUNDS), Dispatches.kinds(faults));
        assertEquals(new Fault.Binding(1, 2, 0), faults.getFirst().binding());
        assertEquals(List.of(), Dispatches.faults(pipeline, bindings.robust(true, false), Dim3.ONE, checker));
    }
}

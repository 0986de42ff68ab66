package dev.lanewise.engine;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Program;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Resolves handles for one batch, which owns its private and workgroup memories. */
final class Memories {
    private static final BufferRange EMPTY = BufferRange.of(new Storage(0));

    private static final Bindings UNBOUND = new Bindings();

    private final List<Memory> declared;
    private Bindings bindings = UNBOUND;
    private int privateLanes;
    private final int lanes;
    private final int lanesPerWorkgroup;
    private final int[] noOffsets;
    private final View nothing;
    private final @Nullable View[] first;
    private final Map<Integer, View> elements = new HashMap<>();
    private final List<Integer> owned = new ArrayList<>();
    private final List<Integer> bound = new ArrayList<>();

    Memories(Program program, int lanes, int lanesPerWorkgroup) {
        this.declared = program.memories();
        this.privateLanes = lanes;
        this.lanes = lanes;
        this.lanesPerWorkgroup = lanesPerWorkgroup;
        this.noOffsets = new int[lanes];
        this.nothing = view(EMPTY);
        this.first = new View[declared.size()];
    }

    void bind(Bindings next) {
        bindings = next;
    }

    /** Forgets all memory but the batch's own. */
    void unbind() {
        bindings = UNBOUND;
        elements.clear();
        while (!bound.isEmpty()) {
            first[bound.removeLast()] = null;
        }
    }

    /** Says in groups of how many lanes private memory is interleaved from now on. Its contents are lost. */
    void interleavePrivate(int groupLanes) {
        if (groupLanes != privateLanes) {
            privateLanes = groupLanes;
            for (int n = owned.size() - 1; n >= 0; n--) {
                if (declared.get(owned.get(n)).space() == Memory.Simple.PRIVATE) {
                    first[owned.remove(n)] = null;
                }
            }
        }
    }

    /** Returns how many elements a handle that is not constant may pick of a memory. */
    int elements(Memory memory) {
        int most = 1 << (Integer.SIZE - Memory.ELEMENT_SHIFT);
        if (memory.space() instanceof Memory.Buffer buffer) {
            return Math.min(most, bindings.at(buffer.set(), buffer.binding()).size());
        }
        if (memory.space() == Memory.Simple.DEVICE_ADDRESS) {
            return Math.min(most, bindings.addresses().pageLimit());
        }
        return memory.perInvocation() ? 0 : 1;
    }

    View of(int handle) {
        if (handle >= 0 && handle < first.length) {
            View view = first[handle];
            if (view == null) {
                view = resolve(handle);
                first[handle] = view;
                (view.owner() == View.Owner.DEVICE ? bound : owned).add(handle);
            }
            return view;
        }
        View view = elements.get(handle);
        if (view == null) {
            view = resolve(handle);
            if (view.limit() > 0) {
                elements.put(handle, view);
            }
        }
        return view;
    }

    /** Zeroes what the batch owns, so that a shader that reads before it writes gives the same result on every run. */
    void clear() {
        for (int n = 0; n < owned.size(); n++) {
            of(owned.get(n)).storage().clear();
        }
    }

    private View resolve(int handle) {
        int element = Memory.elementOf(handle);
        if (Memory.indexOf(handle) >= declared.size()) {
            return nothing;
        }
        Memory memory = declared.get(Memory.indexOf(handle));
        if (memory.space() instanceof Memory.Buffer buffer) {
            List<Descriptor> array = bindings.at(buffer.set(), buffer.binding());
            return element < array.size() && array.get(element) instanceof BufferRange range ? view(range) : nothing;
        }
        if (memory.space() == Memory.Simple.DEVICE_ADDRESS) {
            AddressSpace.Page page = bindings.addresses().page(element);
            return page == null ? nothing : view(page.range());
        }
        if (memory.space() instanceof Memory.Table table) {
            return view(BufferRange.of(table.contents()));
        }
        if (memory.space() == Memory.Simple.PUSH_CONSTANT) {
            Storage constants = bindings.pushConstants();
            return constants == null ? nothing : view(BufferRange.of(constants));
        }
        return element == 0 ? allocate(memory) : nothing;
    }

    private View view(BufferRange range) {

        return new View(
                range.storage(),
                range.offset() / 4,
                (range.size() + 3) / 4,
                1,
                noOffsets,
                range.size(),
                View.Owner.DEVICE);
    }

    /** Private memory is interleaved, so that one index in all lanes is one vector; workgroups lie side by side. */
    private View allocate(Memory memory) {
        int size = (memory.size() + 3) / 4;
        int copies = memory.perInvocation() ? lanes : Math.ceilDiv(lanes, lanesPerWorkgroup);
        int scale = memory.perWorkgroup() ? 1 : memory.space() == Memory.Simple.PRIVATE ? privateLanes : lanes;
        int[] offsets = new int[lanes];
        for (int lane = 0; lane < lanes; lane++) {
            offsets[lane] = memory.perInvocation()
                    ? lane / scale * scale * size + lane % scale
                    : lane / lanesPerWorkgroup * size;
        }
        Storage storage = new Storage(Math.addExact(Math.multiplyExact(4 * size, copies), FrameLayout.PADDING));
        View.Owner owner = memory.perInvocation() ? View.Owner.INVOCATION : View.Owner.WORKGROUP;
        return new View(storage, 0, size, scale, offsets, memory.size(), owner);
    }
}

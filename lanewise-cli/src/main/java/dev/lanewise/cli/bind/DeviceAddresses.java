package dev.lanewise.cli.bind;

import dev.lanewise.cli.data.AddressSlot;
import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.FileKind;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the buffers that have no binding, and writes the addresses that {@code address:NAME} asks for. */
final class DeviceAddresses {
    /** Reads an option's DATA as a block, with a seed of its own. */
    interface Reader {
        Data read(Assignment given, Slots slots, long seed);
    }

    private record Holder(Bound bound, @Nullable SpirvType type) {}

    private final ShaderInterface shader;
    private final List<Bound> all;
    private final Map<String, Assignment> unread = new LinkedHashMap<>();
    private final Reader reader;
    private final Deque<Holder> holders = new ArrayDeque<>();

    /** The buffers of {@code unbound} are added to {@code all}. */
    DeviceAddresses(ShaderInterface shader, List<Bound> all, List<Assignment> unbound, Reader reader) {
        this.shader = shader;
        this.all = all;
        this.reader = reader;
        for (Assignment given : unbound) {
            if (unread.put(given.target(), given) != null) {
                throw LanewiseException.input(given.where(), given.target() + " is given twice");
            }
        }
    }

    /** Returns the storages that have an address, in the order in which bindings must give them one. */
    List<Storage> resolve(@Nullable Bound pushConstants) {
        for (Bound bound :
                Stream.concat(Stream.ofNullable(pushConstants), all.stream()).toList()) {
            holders.add(new Holder(
                    bound, bound.resource() == null ? null : bound.resource().type()));
        }
        List<Storage> addressed = new ArrayList<>();
        Bindings addresses = new Bindings();
        for (Holder holder = holders.poll(); holder != null; holder = holders.poll()) {
            for (AddressSlot address : holder.bound.data().addresses()) {
                Storage target = target(address, holder).storage();
                addressed.add(target);
                holder.bound.storage().set(address.offset(), Long.BYTES, addresses.addressOf(target) + address.bytes());
            }
        }
        // What nothing points to is a mistyped name, and asking for its place says which there are.
        unread.values().forEach(given -> shader.place(given.target(), given.where()));
        return addressed;
    }

    private Bound target(AddressSlot address, Holder holder) {
        String name = address.buffer();
        Assignment given = unread.remove(name);
        if (given != null) {
            SpirvType type = holder.type == null
                    ? null
                    : shader.pointee(holder.type, holder.bound.slots().shape(), address.offset());
            Slots slots = type == null ? Slots.UNDECLARED : shader.pointedTo(type);
            Data data = reader.read(given, slots, name.hashCode());
            if (slots == Slots.UNDECLARED && data.type() == null && FileKind.of(given.value()) != FileKind.RAW) {
                throw LanewiseException.input(
                        given.where(),
                        "the shader does not say what this address leads to: give a type, as in u32:1,2,3");
            }
            all.add(new Bound(
                    name,
                    null,
                    null,
                    data,
                    slots == Slots.UNDECLARED && data.type() != null ? Slots.arrayOf(data.type()) : slots,
                    null));
            holders.add(new Holder(all.getLast(), type));
            return all.getLast();
        }
        Place place = shader.isFreeName(name) ? null : shader.place(name, address.where());
        return all.stream()
                .filter(bound ->
                        bound.image() == null && (place == null ? bound.name().equals(name) : bound.isAt(place)))
                .findFirst()
                .orElseThrow(() -> LanewiseException.input(
                        address.where(), "there is no buffer '" + name + "': add --buffer " + name + "=DATA"));
    }
}

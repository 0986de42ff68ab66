package dev.lanewise.cli.bind;

import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.Member;
import dev.lanewise.cli.data.NamedValue;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A uniform or push constant block that is being filled, and which of its bytes have been given. */
final class NamedBlock {
    final Resource resource;
    private final Member whole;
    private final BitSet given = new BitSet();
    private Data data;

    /** Starts with all of {@code start} given, or else with nothing. */
    NamedBlock(Resource resource, @Nullable Data start) {
        this.resource = resource;
        this.whole = Member.of(Slots.of(resource.shape()));
        this.data = start == null ? Data.of(new Storage(0), null) : start;
        given.set(0, data.storage().size());
    }

    /** Sets a member and returns true, unless the block has none of that name. */
    boolean set(NamedValue value, Location where) {
        Member member = whole.find(value.name());
        member = member != null
                ? member
                : whole.find(value.within(ShaderInterface.qualifierOf(resource))
                        .within(resource.blockName())
                        .name());
        if (member == null) {
            return false;
        }
        data = value.writeTo(data.grownTo(resource.size(), where), member, where);
        given.set((int) member.offset(), (int)
                Math.min(member.end(), data.storage().size()));
        return true;
    }

    boolean has(String name) {
        return whole.find(name) != null;
    }

    boolean isEmpty() {
        return given.isEmpty();
    }

    Data data() {
        return data;
    }

    /** Returns the members of which nothing has been given. */
    List<Member> unset() {
        List<Member> unset = new ArrayList<>();
        for (Member member : whole.leaves()) {
            int next = given.nextSetBit((int) member.offset());
            if (next < 0 || next >= member.end()) {
                unset.add(member);
            }
        }
        return unset;
    }

    List<String> names() {
        return whole.members().stream().map(Member::path).toList();
    }
}

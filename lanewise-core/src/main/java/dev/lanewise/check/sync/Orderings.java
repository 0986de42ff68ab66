package dev.lanewise.check.sync;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The distinct {@link Ordering}s of the history's entries. They are few, so a barrier's cost does not grow with it. */
final class Orderings {
    private static final int LEAST_PRUNED = 32;

    /** The entries that have one ordering. Groups whose orderings become equal are merged for good. */
    static final class Group {
        private Ordering ordering;
        private @Nullable Group mergedInto;

        private Group(Ordering ordering) {
            this.ordering = ordering;
        }

        Group current() {
            Group group = this;
            while (group.mergedInto != null) {
                group = group.mergedInto;
            }
            return group;
        }

        Ordering ordering() {
            return ordering;
        }
    }

    private Map<Ordering, Group> groups = new HashMap<>();
    private int pruneAt = LEAST_PRUNED;

    Group of(Ordering ordering) {
        return groups.computeIfAbsent(ordering, Group::new);
    }

    void update(UnaryOperator<Ordering> change) {
        List<Group> changed = new ArrayList<>();
        for (Iterator<Group> each = groups.values().iterator(); each.hasNext(); ) {
            Group group = each.next();
            Ordering after = change.apply(group.ordering);
            if (!after.equals(group.ordering)) {
                each.remove();
                group.ordering = after;
                changed.add(group);
            }
        }
        for (Group group : changed) {
            group.mergedInto = groups.putIfAbsent(group.ordering, group);
        }
    }

    boolean needsPruning() {
        return groups.size() > pruneAt;
    }

    /** Drops the groups that none of these entries is in. */
    void prune(Stream<Entry> entries) {
        Set<Group> live = new LinkedHashSet<>();
        entries.forEach(entry -> {
            entry.group = entry.group.current();
            live.add(entry.group);
        });
        groups = new HashMap<>();
        live.forEach(group -> groups.put(group.ordering, group));
        pruneAt = LEAST_PRUNED + 2 * groups.size();
    }
}

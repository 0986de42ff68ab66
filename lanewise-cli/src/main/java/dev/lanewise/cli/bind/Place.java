package dev.lanewise.cli.bind;

import dev.lanewise.lower.Resource;

/** One element of one binding. */
public record Place(int set, int binding, int element) {
    boolean holds(Resource resource) {
        return resource.set() == set && resource.binding() == binding;
    }

    /** A record's own equals is slow to start. */
    boolean is(Place other) {
        return set == other.set && binding == other.binding && element == other.element;
    }

    /** Returns the place as an option spells it. */
    public String flag() {
        return (set == 0 ? "" : set + ":") + binding + (element == 0 ? "" : "[" + element + "]");
    }

    @Override
    public String toString() {
        return (set == 0 ? "" : "set " + set + " ") + "binding " + binding + (element == 0 ? "" : "[" + element + "]");
    }
}

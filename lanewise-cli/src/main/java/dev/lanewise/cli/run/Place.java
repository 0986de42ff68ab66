package dev.lanewise.cli.run;

import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.BoundVariable;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One element of one binding. */
public record Place(int set, int binding, int element) {
    /** Reads {@code [SET:]BINDING} or the name of a block or variable, either perhaps followed by {@code [ELEMENT]}. */
    static Place parse(String text, SpirvModule module, List<Lowered> shaders, Location option) {
        int bracket = text.endsWith("]") ? text.indexOf('[') : -1;
        String base = bracket < 0 ? text : text.substring(0, bracket);
        int element = bracket < 0 ? 0 : number(text.substring(bracket + 1, text.length() - 1), text, option);
        int colon = base.indexOf(':');
        if (colon >= 0 || base.isEmpty() || !Character.isJavaIdentifierStart(base.charAt(0))) {
            int set = colon < 0 ? 0 : number(base.substring(0, colon), text, option);
            return new Place(set, number(base.substring(colon + 1), text, option), element);
        }
        // The module is the first shader's.
        for (Lowered other : shaders.subList(1, shaders.size())) {
            for (Resource resource : other.resources()) {
                if (base.equals(resource.name()) || base.equals(resource.blockName())) {
                    return new Place(resource.set(), resource.binding(), element);
                }
            }
        }
        BoundVariable variable = BoundVariable.named(module, base, option);
        return new Place(variable.set(), variable.binding(), element);
    }

    private static int number(String digits, String text, Location option) {
        try {
            return Integer.parseUnsignedInt(digits);
        } catch (NumberFormatException _) {
            throw LanewiseException.input(option, "'" + text + "' is neither [SET:]BINDING nor a block's name");
        }
    }

    /** Returns the descriptor here, or null if the entry point uses none. */
    @Nullable
    Resource in(List<Resource> resources) {
        Resource found = null;
        for (Resource resource : resources) {
            // An image and its sampler may share a binding.
            if (holds(resource) && (found == null || found.kind() == Resource.Kind.SAMPLER)) {
                found = resource;
            }
        }
        return found;
    }

    boolean holds(Resource resource) {
        return resource.set() == set && resource.binding() == binding;
    }

    /** A record's own equals is slow to start. */
    boolean is(Place other) {
        return set == other.set && binding == other.binding && element == other.element;
    }

    /** Returns the place as an option spells it. */
    String flag() {
        return (set == 0 ? "" : set + ":") + binding + (element == 0 ? "" : "[" + element + "]");
    }

    @Override
    public String toString() {
        return (set == 0 ? "" : "set " + set + " ") + "binding " + binding + (element == 0 ? "" : "[" + element + "]");
    }
}

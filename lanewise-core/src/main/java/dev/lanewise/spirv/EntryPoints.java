package dev.lanewise.spirv;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Finds the entry point that a user means. */
public final class EntryPoints {
    private EntryPoints() {}

    /** Returns the one candidate with this name. Without a name it is the only candidate, or else {@code main}. */
    public static EntryPoint choose(SpirvModule module, List<EntryPoint> candidates, @Nullable String name) {
        List<EntryPoint> named = new ArrayList<>();
        for (EntryPoint candidate : candidates) {
            if (name == null
                    ? candidates.size() == 1 || candidate.name().equals("main")
                    : candidate.name().equals(name)) {
                named.add(candidate);
            }
        }
        if (named.size() == 1) {
            return named.getFirst();
        }
        StringJoiner all = new StringJoiner(", ", "; the module has ", "").setEmptyValue("");
        for (EntryPoint entryPoint : module.entryPoints()) {
            all.add(entryPoint.name() + " (" + Names.EXECUTION_MODEL.of(entryPoint.model()) + ")");
        }
        String fault = candidates.isEmpty()
                ? "there is no entry point for this stage"
                : name != null && named.isEmpty()
                        ? "there is no entry point named '" + name + "'"
                        : "choose an entry point by its " + (named.isEmpty() ? "name" : "stage");
        throw LanewiseException.input(Location.of(module.file()), fault + all);
    }
}

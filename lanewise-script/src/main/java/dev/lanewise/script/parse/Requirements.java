package dev.lanewise.script.parse;

import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Requirement;
import java.util.List;

/** Collects what a script requires of the device. */
final class Requirements {
    private Requirements() {}

    static void add(Words words, List<Requirement> requirements, Requirement.Category category, String name) {
        if (requirements.size() >= Limits.MAX_DECLARATIONS) {
            throw words.error("the script has more requirements than the limit of " + Limits.MAX_DECLARATIONS);
        }
        requirements.add(new Requirement(words.line(), category, name));
    }
}

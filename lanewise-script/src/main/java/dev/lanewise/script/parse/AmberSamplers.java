package dev.lanewise.script.parse;

import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Sampler;

/** AmberScript's {@code SAMPLER} command. */
final class AmberSamplers {
    private AmberSamplers() {}

    /** Takes what follows the name. */
    static Sampler parse(Words words) {
        Sampler.Filter mag = Sampler.Filter.NEAREST;
        Sampler.Filter min = Sampler.Filter.NEAREST;
        Sampler.AddressMode u = Sampler.AddressMode.REPEAT;
        Sampler.AddressMode v = u;
        Sampler.AddressMode w = u;
        Sampler.BorderColor border = Sampler.BorderColor.FLOAT_TRANSPARENT_BLACK;
        float minLod = 0;
        float maxLod = 1;
        boolean unnormalized = false;
        boolean compare = false;
        CompareOp op = CompareOp.NEVER;
        while (words.moreOnLine()) {
            String option = words.next("an option");
            switch (option) {
                case "MAG_FILTER" -> mag = words.lowerCase(Sampler.Filter.values());
                case "MIN_FILTER" -> min = words.lowerCase(Sampler.Filter.values());
                case "ADDRESS_MODE_U" -> u = addressMode(words);
                case "ADDRESS_MODE_V" -> v = addressMode(words);
                case "ADDRESS_MODE_W" -> w = addressMode(words);
                case "BORDER_COLOR" -> border = words.lowerCase(Sampler.BorderColor.values());
                case "MIN_LOD" -> minLod = words.single("a level of detail");
                case "MAX_LOD" -> maxLod = words.single("a level of detail");
                case "NORMALIZED_COORDS" -> unnormalized = false;
                case "UNNORMALIZED_COORDS" -> unnormalized = true;
                case "COMPARE" -> compare = words.onOff();
                case "COMPARE_OP" -> op = words.lowerCase(CompareOp.values());
                default -> throw words.unexpected("a sampler's option such as MAG_FILTER or ADDRESS_MODE_U", option);
            }
        }
        if (!(minLod <= maxLod)) {
            throw words.error("MIN_LOD must not be greater than MAX_LOD");
        }
        return Sampler.NEAREST
                .withFilters(mag, min, Sampler.Filter.NEAREST)
                .withAddressModes(u, v, w)
                .withBorder(border)
                .withUnnormalized(unnormalized)
                .withLod(0, unnormalized ? 0 : minLod, unnormalized ? 0 : maxLod)
                .withCompare(compare ? op : null);
    }

    private static Sampler.AddressMode addressMode(Words words) {
        return words.accept("mirrored_clamp_to_edge")
                ? Sampler.AddressMode.MIRROR_CLAMP_TO_EDGE
                : words.lowerCase(Sampler.AddressMode.values());
    }
}

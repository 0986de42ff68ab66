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
        Sampler.Border border = Sampler.BorderColor.FLOAT_TRANSPARENT_BLACK.border();
        Sampler.Filter mipmap = Sampler.Filter.NEAREST;
        Sampler.Reduction reduction = Sampler.Reduction.WEIGHTED_AVERAGE;
        float anisotropy = 1;
        float bias = 0;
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
                case "BORDER_COLOR" -> border = border(words);
                case "MIPMAP_MODE" -> mipmap = words.lowerCase(Sampler.Filter.values());
                case "REDUCTION" -> reduction = words.lowerCase(Sampler.Reduction.values());
                case "MAX_ANISOTROPY" -> anisotropy = words.single("a degree of anisotropy");
                case "LOD_BIAS" -> bias = words.single("a bias");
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
        if (!(anisotropy >= 1 && anisotropy <= Sampler.MAX_ANISOTROPY)) {
            throw words.error("MAX_ANISOTROPY must be from 1 to " + (int) Sampler.MAX_ANISOTROPY);
        }
        return Sampler.NEAREST
                .withFilters(mag, min, mipmap)
                .withReduction(reduction)
                .withAnisotropy(anisotropy)
                .withAddressModes(u, v, w)
                .withBorder(border)
                .withUnnormalized(unnormalized)
                .withLod(bias, unnormalized ? 0 : minLod, unnormalized ? 0 : maxLod)
                .withCompare(compare ? op : null);
    }

    private static Sampler.Border border(Words words) {
        return words.accept("custom")
                ? new Sampler.Border(words.real("red"), words.real("green"), words.real("blue"), words.real("alpha"))
                : words.lowerCase(Sampler.BorderColor.values()).border();
    }

    private static Sampler.AddressMode addressMode(Words words) {
        return words.accept("mirrored_clamp_to_edge")
                ? Sampler.AddressMode.MIRROR_CLAMP_TO_EDGE
                : words.lowerCase(Sampler.AddressMode.values());
    }
}

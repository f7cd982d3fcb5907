package io.github.wscds.internal.identity;

import org.jspecify.annotations.Nullable;

/** A user whose tenant a test has chosen, so that the application's resolver is not asked. */
public interface PresetTenant {

    /** Returns the tenant, or null to leave it to the resolver. */
    @Nullable String presetTenant();
}

package org.posterra.model.settings;

import java.util.List;

/** An estimator or a family that has options of its own. */
public interface Configurable {
    /** Several plug-ins may declare one name, if they give it the same type. */
    List<Setting> settings();
}

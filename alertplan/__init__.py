"""The ground floor: settings, page shell, background work, centres and their people."""

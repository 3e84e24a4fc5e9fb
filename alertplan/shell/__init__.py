"""What surrounds every page: navigation, banners, forms and error pages."""

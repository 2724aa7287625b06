"""Is one variant really better than another?"""

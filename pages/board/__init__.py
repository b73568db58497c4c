"""The planner's board: a Gantt chart of the fleet, as a Streamlit component."""

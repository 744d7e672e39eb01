"""Rules about the gaps between events, and the times that they allow."""

from potentia._schedule.rules import Conflict, Rule, ScheduleError
from potentia._schedule.schedule import Schedule

__all__ = ["Conflict", "Rule", "Schedule", "ScheduleError"]
